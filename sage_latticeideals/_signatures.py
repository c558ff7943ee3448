"""
Let ``markov_basis?`` show the defaults.

Recent versions of Sage work out a signature themselves. They take keyword-only arguments for
positional ones and lose their defaults, unless the function has the hook ``_sage_argspec_``.
"""

import inspect
import sys
from functools import partial


def add_hooks(package: str) -> None:
    """Give the hook to each function and method of a loaded package that needs it."""
    modules = [module for name, module in sys.modules.copy().items() if name.startswith(package)]
    values = [value for module in modules for value in vars(module).values()]
    values += [
        member for value in values if isinstance(value, type) for member in vars(value).values()
    ]
    for value in values:
        function = value.__func__ if type(value) is classmethod else value
        if (
            inspect.isfunction(function)
            and function.__kwdefaults__
            and function.__module__.startswith(package)
        ):
            vars(function)["_sage_argspec_"] = partial(inspect.getfullargspec, function)
