"""`run.py`, with pip replaced by a record of its calls."""

import sys

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run

THIS_PYTHON = "{}.{}.0".format(*sys.version_info)


def make_venv(folder, version=THIS_PYTHON, **options):
    folder.mkdir(exist_ok=True)
    (folder / "pyvenv.cfg").write_text(f"home = {folder.parent}\nversion = {version}\n")
    (folder / "python").touch()


def failing_with(output):
    def call(command, stdout, **options):
        return stdout.write(output)

    return call


@pytest.fixture
def pip(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv" / "python")
    monkeypatch.setattr(run.venv, "create", make_venv)
    monkeypatch.setattr(run.subprocess, "call", lambda command, **options: calls.append(command))
    return calls


def test_a_later_start_needs_no_network_even_after_the_tests_were_installed(pip):
    for groups in ((), (), ("test",), (), ("test",)):
        run.install(run.requirements(*groups))
    assert len(pip) == 2
    assert not any(name.startswith("pytest") for name in pip[0])
    assert any(name.startswith("pytest") for name in pip[1])


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("NewConnectionError(...)\nNo matching distribution found for Django", "the internet"),
        ("ERROR: No matching distribution found for typst<0.16", "package of typst"),
        ("ERROR: Cannot install scipy<2 and >=1.17 because", "package of scipy"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("ProxyError('Cannot connect to proxy.', NewConnectionError(", "HTTPS_PROXY"),
        ("Something else", "Mend what pip reports"),
    ],
)
def test_a_failed_installation_names_its_cause_and_is_tried_again(pip, monkeypatch, output, cause):
    with monkeypatch.context() as failing:
        failing.setattr(run.subprocess, "call", failing_with(output))
        with pytest.raises(SystemExit, match=cause):
            run.install(run.requirements())
    run.install(run.requirements())
    assert len(pip) == 1


def test_another_python_rebuilds_the_venv_but_keeps_the_old_one_if_it_cannot(pip, monkeypatch):
    run.install(run.requirements())
    make_venv(run.VENV, "3.2.1")
    with monkeypatch.context() as offline:
        offline.setattr(run.subprocess, "call", failing_with("NewConnectionError"))
        with pytest.raises(SystemExit):
            run.install(run.requirements())
    assert "3.2.1" in (run.VENV / "pyvenv.cfg").read_text()
    run.install(run.requirements())
    assert THIS_PYTHON in (run.VENV / "pyvenv.cfg").read_text()
    assert (len(pip), list(run.VENV.parent.iterdir())) == (2, [run.VENV])


def test_new_pins_are_installed(pip, monkeypatch, tmp_path):
    run.install(run.requirements())
    monkeypatch.setattr(run, "CONSTRAINTS", tmp_path / "pins.txt")
    run.CONSTRAINTS.write_text("django==5.2.99")
    run.install(run.requirements())
    assert str(run.CONSTRAINTS) in pip[1]


def test_every_requirement_is_pinned_within_its_range():
    lines = run.CONSTRAINTS.read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    for needed in map(Requirement, run.requirements()):
        own = [pin for pin in pins if pin.name == canonicalize_name(needed.name)]
        assert own, needed
        assert all(next(iter(pin.specifier)).version in needed.specifier for pin in own), needed
