"""
The names of a Sage session together with those of this package, for ``import *``.

With the passagemath wheels a ``sage:`` prompt starts with hardly any names, and
``from sage_latticeideals.session import *`` supplies them. In SageMath it is not needed.
"""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import Any as _Any

# The first part defines Integer as int, for want of anything better. The others correct that.
_PARTS = ("repl", "modules", "flint", "pari", "polyhedra", "singular", "graphs", "plot")


def _sage_names() -> dict[str, _Any]:
    modules = ["sage.all_cmdline"]
    if not _find_spec(modules[0]):
        modules = [f"sage.all__sagemath_{part}" for part in _PARTS]
    names = {key: value for name in modules for key, value in vars(_import_module(name)).items()}
    return {key: value for key, value in names.items() if not key.startswith("_")}


_package = _import_module("sage_latticeideals")
globals().update(_sage_names() | {name: getattr(_package, name) for name in _package.__all__})
