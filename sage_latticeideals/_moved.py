"""Released module paths that name no file. Each leads to the module that does its job."""

import sys
from importlib import import_module

_MODULES = {
    "groebner.walk.steps": "groebner.walk.polynomials.result",  # saved steps name it
    "lattice.storage": "results.storage",
    "lattice.tables": "results.tables",
    "statistics.models": "models",
}

for old, new in _MODULES.items():
    module = sys.modules[f"{__package__}.{old}"] = import_module(f"{__package__}.{new}")
    folder, name = old.rsplit(".", 1)
    setattr(import_module(f"{__package__}.{folder}"), name, module)
