"""
Start the program ``sage-latticeideals``.

Importing the package loads Sage, which takes seconds and may fail. This module lies outside the
package so that Ctrl-C or a missing Sage gives a plain message then too.
"""

import signal
import sys


def main() -> int:
    """Run the command line, and return the exit code."""
    # An interrupt in the middle of Sage's imports can crash them, so it waits for their end.
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        from sage_latticeideals.interop import command_line
    except ImportError as error:
        print(f"sage-latticeideals: {error}", file=sys.stderr)
        return 1
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        return command_line.main()
    except KeyboardInterrupt:
        print("sage-latticeideals: interrupted", file=sys.stderr)
        return command_line.INTERRUPTED
