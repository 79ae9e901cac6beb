"""`run.py`, with pip replaced by a record of its calls."""

import pytest

import run


@pytest.fixture
def pip(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(run, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(run.venv, "create", lambda *args, **options: run.PYTHON.touch())
    monkeypatch.setattr(run.subprocess, "call", lambda command, **options: calls.append(command))
    return calls


def test_a_later_start_needs_no_network_even_after_the_tests_were_installed(pip):
    for groups in ((), (), ("test",), (), ("test",)):
        run.install(run.requirements(*groups))
    assert len(pip) == 2
    assert not any(name.startswith("pytest") for name in pip[0])
    assert any(name.startswith("pytest") for name in pip[1])


def test_a_failed_installation_is_explained_and_tried_again(pip, monkeypatch):
    with monkeypatch.context() as offline:
        offline.setattr(run.subprocess, "call", lambda command, **options: 1)
        with pytest.raises(SystemExit, match="Check the internet connection"):
            run.install(run.requirements())
    run.install(run.requirements())
    assert len(pip) == 1
