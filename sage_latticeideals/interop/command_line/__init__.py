"""
The program ``sage-latticeideals COMMAND PROJECT``, which stands in for 4ti2's commands.

This module reads the flags, writes the output and reports failures. ``project`` reads the input
files, and ``commands`` computes.
"""

import argparse
import errno
import os
import signal
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import NoReturn

from ..four_ti_2_files import write_files
from .commands import COMMANDS, RESUMABLE, Output
from .project import Project

PROGRAM = "sage-latticeideals"

#: Exit codes. The last two are what shells report for a process that Ctrl-C or SIGTERM ended.
FAILURE, MISUSE, INTERRUPTED, TERMINATED = 1, 2, 130, 143


class _Terminated(KeyboardInterrupt):
    pass


@contextmanager
def _sigterm_as_interrupt() -> Iterator[None]:
    """Let a checkpoint be written when a scheduler or a shutdown asks the process to end."""

    def interrupt(*_: object) -> NoReturn:
        # The signal often comes twice, and a second interrupt would not wait for the checkpoint.
        signal.signal(signal.SIGTERM, lambda *_: None)
        raise _Terminated

    before = signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(MISUSE, f"{PROGRAM}: {message}; see --help\n")


def _parser() -> _Parser:
    summaries = (f"  {name:<12}{command.__doc__}" for name, command in COMMANDS.items())
    parser = _Parser(
        prog=PROGRAM,
        description="Read the files PROJECT.* and write the result beside them, as 4ti2 does.",
        epilog="\n".join(["commands:", *summaries]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", metavar="COMMAND", choices=COMMANDS, help="see below")
    parser.add_argument("project", metavar="PROJECT", help="the files' path without a suffix")
    parser.add_argument("-q", "--quiet", action="store_true", help="print nothing but errors")
    parser.add_argument(
        "-p",
        "--precision",
        metavar="PREC",
        choices=("32", "64", "a", "arb", "arbitrary", "gmp"),
        help="32, 64, arb or gmp; changes nothing, since all arithmetic is exact",
    )
    parser.add_argument(
        "-t",
        "--truncation",
        metavar="TEST",
        choices=("weight", "lp", "ip", "none"),
        default="weight",
        help="how PROJECT.zsol truncates a basis: weight (the default), lp, ip or none",
    )
    parser.add_argument(
        "-j", "--threads", metavar="N", type=int, help="how many to use (default: all cores)"
    )
    parser.add_argument(
        "--checkpoint",
        metavar="FILE",
        help=f"save the work in this file, and resume from it (for {', '.join(RESUMABLE)})",
    )
    return parser


def _execute(arguments: argparse.Namespace) -> None:
    start = time.perf_counter()
    project = Project(arguments.project, arguments.command, arguments.truncation)
    # It is better to hear of this now than after hours of work.
    if not os.access(folder := project.path("mat").parent, os.W_OK):
        raise PermissionError(errno.EACCES, "cannot write into this folder", str(folder))
    progress = not arguments.quiet and sys.stderr.isatty()
    options = {"threads": arguments.threads, "progress": progress}
    if arguments.checkpoint is not None:
        options["checkpoint"] = arguments.checkpoint
    output = COMMANDS[arguments.command](project, options)
    write_files({project.path(suffix): rows for suffix, rows in output.items()})
    if not arguments.quiet:
        print(f"{_summary(project, output)} ({time.perf_counter() - start:.2f} s)")


def _summary(project: Project, output: Output) -> str:
    counts = {suffix: len(rows) if rows.ndim == 2 else 1 for suffix, rows in output.items()}
    return "wrote " + ", ".join(
        f"{count} vector{'s' * (count != 1)} to {project.path(suffix)}"
        for suffix, count in counts.items()
    )


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit code. A failure is one line on the standard error."""
    try:
        arguments = (parser := _parser()).parse_args(argv)
        if arguments.checkpoint is not None and arguments.command not in RESUMABLE:
            parser.error(f"--checkpoint serves {', '.join(RESUMABLE)}, but not {arguments.command}")
    except SystemExit as stop:
        return MISUSE if stop.code else 0
    try:
        with nullcontext() if arguments.checkpoint is None else _sigterm_as_interrupt():
            _execute(arguments)
    except KeyboardInterrupt as interrupt:
        print(f"{PROGRAM}: interrupted", file=sys.stderr)
        return TERMINATED if isinstance(interrupt, _Terminated) else INTERRUPTED
    except Exception as error:
        print(f"{PROGRAM}: {' '.join(_cause(error).splitlines())}", file=sys.stderr)
        return FAILURE
    return 0
