"""Run foreign code in a process of its own, where it can abort, print or never end."""

import math
import multiprocessing
import os
import resource
import signal
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")

#: Sage's handlers of these would print a backtrace, start a debugger or raise an exception.
_FATAL_SIGNALS = (signal.SIGABRT, signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL)


def isolated(call: Callable[[], T], timeout: float | None) -> T:
    """
    Return ``call()``, computed silently by a forked process in a scratch folder.

    Raise ``TimeoutError`` after ``timeout`` seconds, and ``ChildProcessError`` if the call raises
    an exception or its process dies. Nothing that the call started outlives it.
    """
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, receiver:
        child = os.fork()
        if child == 0:
            try:
                _detach(folder, timeout)
                sender.send((None, call()))
            except Exception as error:
                sender.send((" ".join([f"{type(error).__name__}:", *str(error).split()]), None))
            finally:
                os._exit(0)
        try:
            sender.close()
            # Both sides do this, so that the group exists whichever of them runs first.
            with suppress(OSError):
                os.setpgid(child, child)
            if not receiver.poll(timeout):
                raise TimeoutError
            failure, value = receiver.recv()
        except EOFError:
            failure = "its process died"
        finally:
            # The child has not been waited for, so its number still names its group.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child, signal.SIGKILL)
            with suppress(ChildProcessError):
                os.waitpid(child, 0)
    if failure is not None:
        raise ChildProcessError(failure)
    return value  # type: ignore[no-any-return]


def _detach(folder: str, timeout: float | None) -> None:
    """Give this process a group and a folder of its own, and silence it."""
    os.setpgid(0, 0)
    os.chdir(folder)
    os.environ["TMPDIR"] = tempfile.tempdir = folder
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nowhere, stream)
    sys.stdout = sys.stderr = open(nowhere, "w")  # noqa: SIM115
    for number in _FATAL_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if timeout is not None:
        # The process and its children end by themselves, should nobody be left to end them.
        seconds = math.ceil(timeout * (os.cpu_count() or 1)) + 5
        with suppress(ValueError, OverflowError):  # The limit in force is lower.
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
