"""The global names of every doctest: those of a Sage session, and those of the package."""

from importlib import import_module
from importlib.util import find_spec

# The first defines Integer as int, for want of anything better. The others correct that.
_PARTS = ["repl", "modules", "flint", "pari", "polyhedra", "singular", "graphs", "plot"]

if find_spec("sage.all__sagemath_modules"):
    _sessions = [f"sage.all__sagemath_{part}" for part in _PARTS]
else:
    _sessions = ["sage.all_cmdline"]

for _name in [*_sessions, "sage_latticeideals"]:
    _module = vars(import_module(_name))
    _public = _module["__all__"] if _name == "sage_latticeideals" else _module
    globals().update({key: _module[key] for key in _public if not key.startswith("_")})
