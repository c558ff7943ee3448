"""Only the programs of 4ti2 are run, whatever else is on the path."""

import os

import pytest

from sage_latticeideals.interop.cross_checks import four_ti_2
from tests.support import needs_4ti2

COMMANDS = ("walk", "minimize", "markov", "hilbert", "graver", "groebner")


def install(folder, names):
    folder.mkdir()
    for name in names:
        (folder / name).write_text("#!/bin/sh\nexit 1\n")
        (folder / name).chmod(0o755)
    return folder.resolve()


def test_strangers_are_not_taken_for_4ti2(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(strangers := install(tmp_path / "bin", COMMANDS)))
    for command in COMMANDS:
        assert four_ti_2.executable(command) != str(strangers / command)
    monkeypatch.setattr(four_ti_2, "_sage_zsolve", lambda: None)
    assert not any(map(four_ti_2.executable, COMMANDS))


@pytest.mark.parametrize("prefix", ["", "4ti2-", "4ti2_"])
def test_the_commands_lie_beside_zsolve(tmp_path, monkeypatch, prefix):
    strangers = install(tmp_path / "bin", COMMANDS)
    home = install(tmp_path / "4ti2", [prefix + name for name in ("zsolve", "walk")])
    (strangers / "zsolve").symlink_to(home / f"{prefix}zsolve")
    monkeypatch.setenv("PATH", str(strangers))
    monkeypatch.setattr(four_ti_2, "_sage_zsolve", lambda: strangers / "zsolve")
    assert four_ti_2.executable("walk") == str(home / f"{prefix}walk")
    assert four_ti_2.executable("minimize") is None


@needs_4ti2
def test_4ti2_runs_behind_strangers(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(install(tmp_path / "bin", COMMANDS)), prepend=os.pathsep)
    (moves,) = four_ti_2.run("markov", {"mat": [[2, 3]]}, ["mar"])
    assert abs(moves).tolist() == [[3, 2]]
