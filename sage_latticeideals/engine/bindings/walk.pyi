def walk(
    basis: _Array,
    roles: _Array,
    source: _Array,
    target: _Array,
    limits: _Array,
    admits: Callable[[_Array], _Array] | None,
    largest: int,
    keeps_path: bool,
    instruction_set: int,
    report: _Report | None,
) -> tuple[_Array, _Array, list[int]]: ...
