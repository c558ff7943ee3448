"""Run the programs of 4ti2, as a peer to compare with."""

import shutil
import subprocess
import sysconfig
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..engine.arrays import Rows, integer_array


def executable(command: str) -> str | None:
    """Return the path of a command such as ``"markov"``, or ``None`` if 4ti2 is not installed."""
    wheels = str(Path(sysconfig.get_path("platlib"), "sage_wheels", "bin"))
    return (
        shutil.which(command, path=wheels)
        or shutil.which(f"4ti2-{command}")
        or shutil.which(command)
    )


def write_project(folder: Path, files: Mapping[str, Any]) -> Path:
    """Write a file for each suffix, from an array or a list of rows, and return the project."""
    for suffix, table in files.items():
        rows = [list(row) for row in table]
        columns = table.shape[1] if hasattr(table, "shape") else len(rows[0])
        lines = [f"{len(rows)} {columns}", *(" ".join(map(str, row)) for row in rows), ""]
        (folder / f"project.{suffix}").write_text("\n".join(lines))
    return folder / "project"


def read_output(project: Path, suffix: str) -> Rows:
    """Return one of the matrices that 4ti2 wrote."""
    count, columns, *entries = map(int, Path(f"{project}.{suffix}").read_text().split())
    return integer_array(entries).reshape(count, columns)


def run(
    command: str,
    files: Mapping[str, Any],
    outputs: Sequence[str],
    flags: Sequence[str] = ("-p64",),
    timeout: float | None = None,
) -> list[Rows]:
    """Run a command on input files given by suffix, and return the outputs with these suffixes."""
    program = executable(command)
    if program is None:
        raise FileNotFoundError(f"4ti2's {command} is not installed")
    with TemporaryDirectory() as folder:
        project = write_project(Path(folder), files)
        arguments = [program, "-q", *flags, str(project)]
        subprocess.run(arguments, check=True, capture_output=True, timeout=timeout)
        return [read_output(project, suffix) for suffix in outputs]
