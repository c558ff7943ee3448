"""
A Jupyter kernel named ``sagemath`` for the passagemath wheels.

The kernel that the wheels register needs ``sage.all_cmdline``, and dies where only some of them are
installed. This script puts ``sage_latticeideals.session`` in its place, and starts Sage's own
kernel. Register it once, with ``python examples/kernel.py``.
"""

import argparse
import json
import shutil
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

SESSION = "sage.all_cmdline"


def register(prefix):
    """Make a copy of this script the kernel ``sagemath`` of an environment."""
    folder = Path(prefix, "share", "jupyter", "kernels", "sagemath")
    folder.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, str(shutil.copy(__file__, folder.resolve())), "-f"]
    spec = {"argv": [*command, "{connection_file}"], "display_name": "SageMath", "language": "sage"}
    (folder / "kernel.json").write_text(json.dumps(spec, indent=1))
    return folder


def main():
    parser = argparse.ArgumentParser(description="Register the Jupyter kernel `sagemath`.")
    parser.add_argument("--prefix", default=sys.prefix, help="default: this Python's environment")
    parser.add_argument("-f", dest="connection_file", help=argparse.SUPPRESS)
    arguments, for_kernel = parser.parse_known_args()
    if arguments.connection_file:
        if not find_spec(SESSION):
            sys.modules[SESSION] = import_module("sage_latticeideals.session")
        import_module("sage.repl.ipython_kernel.__main__")
    elif for_kernel:
        parser.error(f"unrecognized arguments: {' '.join(for_kernel)}")
    else:
        print(f"Registered the kernel in {register(arguments.prefix)}")


if __name__ == "__main__":
    main()
