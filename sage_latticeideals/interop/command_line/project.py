"""The input of a command: files that share a name, read and checked against each other."""

import glob
import re
from collections.abc import Mapping
from functools import cached_property
from os.path import lexists
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ...arguments.lattices import check_size
from ...engine.arrays import Rows, product
from ...graver.bounds import FREE, NONNEGATIVE, NONPOSITIVE, SIGNED, Ranges
from ...lattice.lattice import Lattice
from ...lattice.linear import kernel, spanned
from ...lattice.standard_form import Bounds
from ..four_ti_2_files import TextFile, integer_of

T = TypeVar("T")

_SIGNS = {
    spelling: sign
    for sign, spellings in {
        NONNEGATIVE: "1 + h +h hilbert +hilbert",
        FREE: "0 f free",
        NONPOSITIVE: "-1 - -h -hilbert",
        SIGNED: "2 g graver",
    }.items()
    for spelling in spellings.split()
}
_RELATIONS = {
    spelling: relation
    for relation, spellings in {"=": "= 0", "<=": "< <= ≤ -1", ">=": "> >= ≥ 1"}.items()
    for spelling in spellings.split()
}
_WITH_INEQUALITIES = ("zsolve", "hilbert", "circuits", "rays", "qsolve")


class Project:
    """
    The files ``NAME.mat``, ``NAME.sign`` and so on, as the given command reads them.

    ``test`` is the flag that says how ``.zsol`` truncates a basis.
    """

    def __init__(self, name: str, command: str, test: str):
        self._name, self._command, self._test = name, command, test
        # A shell completes the name of a file, not that of a project.
        suffix = name[-4:].lower()
        if suffix in (".mat", ".lat") and not (self.has("mat") or self.has("lat")):
            self._name = name[:-4]
            if Path(name).exists() and not self.path(suffix[1:]).samefile(name):
                raise ValueError(f"there are both {name} and {self.path(suffix[1:])}; rename one")
        if not (self.has("mat") or self.has("lat")):
            raise ValueError(f"there is neither {self.path('mat')} nor {self.path('lat')}")
        if command != "zbasis":  # The kernel of the matrix depends on no other file.
            self._check_constraints()

    def _check_constraints(self) -> None:
        """Refuse the files that would change the problem, and that the command cannot honour."""
        if self.has("lb") and self._command not in ("graver", "zsolve"):
            raise self.refusal("lb", "only graver and zsolve take lower bounds")
        if self.has("ub") and self._command not in ("graver", "hilbert", "zsolve"):
            raise self.refusal("ub", "only graver, hilbert and zsolve take upper bounds")
        for suffix in filter(self.has, ("rel", "rhs")):
            if self.matrix is None:
                raise self.refusal(suffix, f"it speaks of the rows of a missing {self.path('mat')}")
        if self.has("rhs") and self._command not in ("zsolve", "minimize"):
            raise self.refusal("rhs", "only zsolve and minimize take a right-hand side")
        if self._command not in _WITH_INEQUALITIES and set(self.relations()) - {"="}:
            raise self.refusal("rel", f"only {', '.join(_WITH_INEQUALITIES)} take inequalities")

    def path(self, suffix: str) -> Path:
        """Return the path of a file. Its suffix may have capitals if no file has it without."""
        path = Path(f"{self._name}.{suffix}")
        if lexists(path):
            return path
        any_case = "".join(f"[{letter}{letter.upper()}]" for letter in suffix)
        found = sorted(glob.glob(f"{glob.escape(self._name)}.{any_case}"))
        if len(found) > 1:
            raise ValueError(f"there are both {found[0]} and {found[1]}; rename one")
        return Path(found[0]) if found else path

    def has(self, suffix: str) -> bool:
        """Tell whether there is such a file. A broken link counts, and fails when it is read."""
        return lexists(self.path(suffix))

    def refusal(self, suffix: str, reason: str) -> ValueError:
        """Return the error for a file that the command cannot honour."""
        return ValueError(f"{self._command} cannot honour {self.path(suffix)}: {reason}")

    def file(self, suffix: str) -> TextFile:
        """Return the words of a file that the command needs."""
        if not self.has(suffix):
            raise ValueError(f"{self._command} needs {self.path(suffix)}, which does not exist")
        return TextFile(self.path(suffix))

    def rows(self, suffix: str) -> Rows:
        """Return a matrix with a column for each variable."""
        file = self.file(suffix)
        rows = file.rows()
        if rows.shape[1] != self.size:
            raise file.error(0, f"there are {rows.shape[1]} columns, but {self.size} variables")
        return rows

    def vector(self, suffix: str, length: int | None = None, owner: str = "variable") -> Rows:
        """Return a row or a column with an integer for each ``owner``, by default each variable."""
        file = self.file(suffix)
        entries = file.rows().ravel()
        _check_length(file, self.size if length is None else length, owner)
        return entries

    def _symbols(self, suffix: str, length: int, owner: str, meanings: Mapping[str, T]) -> list[T]:
        def convert(word: str) -> T:
            if re.fullmatch(r"[+-]?[0-9]{1,9}", word):  # 4ti2's markov reads +1 and 01 as numbers.
                word = str(int(word))
            if word not in meanings:
                raise ValueError(f"is none of {' '.join(meanings)}")
            return meanings[word]

        file = self.file(suffix)
        entries = file.entries(convert)
        _check_length(file, length, owner)
        return entries

    @cached_property
    def _first(self) -> Rows:
        """The matrix if there is one, and else the generators of the lattice."""
        file = self.file("mat" if self.has("mat") else "lat")
        rows = file.rows()
        try:
            check_size(rows.shape[1])
        except ValueError as error:
            raise file.error(0, str(error)) from None
        if not rows.shape[1]:
            raise file.error(0, "there are no columns, so there are no variables")
        return rows

    @property
    def size(self) -> int:
        """The number of variables."""
        return int(self._first.shape[1])

    @property
    def matrix(self) -> Rows | None:
        """The rows of ``.mat``."""
        return self._first if self.has("mat") else None

    @cached_property
    def basis(self) -> Rows:
        """A basis of the lattice. As in 4ti2, ``.lat`` gives it if there is ``.mat`` as well."""
        if not self.has("lat"):
            return kernel(self._first)
        if self.matrix is None:
            return spanned(self._first)
        rows = self.rows("lat")
        wrong = (product(rows, self.matrix.T) != 0).any(axis=1)
        self.check_rows("lat", wrong, f"this vector is not in the kernel of {self.path('mat')}")
        return spanned(rows)

    def check_rows(self, suffix: str, wrong: Any, cause: str) -> None:
        """Raise the error for the first row of a file that is marked as wrong, if there is one."""
        if wrong.any():
            raise self.file(suffix).error_in_row(int(wrong.argmax()), cause)

    def signs(self, default: int, allowed: tuple[int, ...]) -> list[int]:
        """Return the sign of each variable, in 4ti2's numbering."""
        if not self.has("sign"):
            return [default] * self.size
        signs = self._symbols("sign", self.size, "variable", _SIGNS)
        for sign in set(signs) - set(allowed):
            choices = ", ".join(map(str, allowed))
            raise self.refusal("sign", f"it has the sign {sign}, and only {choices} will do")
        return signs

    def ranges(self, signs: list[int]) -> Ranges:
        """Return the ranges of the variables. As in 4ti2, a file of bounds overrules the signs."""
        lower, upper = Ranges.of_signs(signs)
        ranges = Ranges(self._bounds("lb", lower), self._bounds("ub", upper))
        for variable, value in enumerate(ranges.nearest_to_zero()):
            if value and self._command != "zsolve":
                reason = (
                    f"entry {variable + 1} is {value}, and only zsolve takes bounds that exclude 0"
                )
                raise self.refusal("lb" if value > 0 else "ub", f"{reason}; write * for no bound")
        return ranges

    def _bounds(self, suffix: str, default: Bounds) -> Bounds:
        if not self.has(suffix):
            return default
        file = self.file(suffix)
        entries = file.entries(lambda word: None if word == "*" else integer_of(word))
        _check_length(file, self.size, "variable")
        return tuple(entries)

    def relations(self) -> list[str]:
        """Return the relation of each row of the matrix."""
        count = len(self._first)
        return self._symbols("rel", count, "row", _RELATIONS) if self.has("rel") else ["="] * count

    def right_hand_side(self) -> Rows | None:
        """Return the vector in ``.rhs``, if there is one."""
        return self.vector("rhs", len(self._first), "row") if self.has("rhs") else None

    @cached_property
    def lattice(self) -> Lattice:
        """The lattice, with the variables that ``.sign`` leaves free."""
        signs = self.signs(NONNEGATIVE, (FREE, NONNEGATIVE))
        return Lattice(self.basis, [i for i, sign in enumerate(signs) if sign == FREE])

    def costs(self, suffix: str) -> Rows:
        """Return the rows of a cost, which are none if there is no such file."""
        return self.rows(suffix) if self.has(suffix) else np.zeros((0, self.size), dtype=np.int64)

    def truncation(self) -> dict[str, Any]:
        """Return the arguments that truncate a basis as ``.zsol`` and ``.weights`` ask."""
        arguments: dict[str, Any] = {}
        if self.has("zsol") and self._test != "none":
            arguments = {"truncate": self.vector("zsol"), "truncation": self._test}
        if self.has("weights") or self.has("weights.max"):
            weights = self.rows("weights")
            bounds = self.vector("weights.max", len(weights), "row of weights")
            if (weights < 0).any() or weights[:, list(self.lattice.free)].any():
                raise self.refusal("weights", "they must be nonnegative, and 0 on free variables")
            if product(weights, self.basis.T).any():
                raise self.refusal("weights", "they must be constant on every fiber")
            arguments["degree_bounds"] = list(zip(weights.tolist(), bounds.tolist(), strict=True))
        return arguments


def _check_length(file: TextFile, length: int, owner: str) -> None:
    if file.shape not in ((1, length), (length, 1)):
        shape = "{} x {}".format(*file.shape)
        raise file.error(0, f"the shape is {shape}, but must be 1 x {length}: one entry a {owner}")
