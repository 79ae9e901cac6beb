"""Solves a tree within a limit of time and memory.

A decision diagram can grow exponentially, in compiled code that cannot be interrupted. So all but
the smallest trees go to a process of their own, which is watched from outside and killed.
"""

import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryFile

import psutil

from analysis.stats.fault_trees.diagrams import solutions
from analysis.stats.fault_trees.logic import Fault, Logic, Solution, TreeError, bottom_up

_FEW_EVENTS, _FEW_INPUTS = 12, 200  # no diagram of 12 events has even a thousand nodes
_SECONDS_BETWEEN_LOOKS = 0.05
_SECONDS_FOR_A_TURN = 2
_SECONDS_REMEMBERED = 600  # a tree that was too slow on a busy machine gets another try
_turns = threading.BoundedSemaphore(2)  # the server's other threads stay free for other pages


@dataclass(frozen=True)
class Limits:
    seconds: float = 15
    megabytes: float = 1000


LIMITS = Limits()


def solve(logic: Logic, limits: Limits = LIMITS, importance: bool = True) -> Solution:
    """If only Fussell–Vesely importance is beyond the limits, the solution comes without it."""
    bottom_up([logic.top], logic.inputs_of)  # refuses a cycle or an undefined event
    inputs = sum(len(gate.inputs) for gate in logic.gates.values())
    if len(logic.events) <= _FEW_EVENTS and inputs <= _FEW_INPUTS:
        return list(solutions(logic, importance))[-1]
    question = pickle.dumps((logic, importance, limits.seconds))
    outcome = _solve_apart(question, limits, time.monotonic() // _SECONDS_REMEMBERED)
    if isinstance(outcome, Fault):
        raise TreeError(outcome)
    return outcome


@lru_cache(maxsize=16)
def _solve_apart(question: bytes, limits: Limits, _when: float) -> Solution | Fault:
    """A fault is returned so that it is remembered: asking again does not cost the limit again."""
    if not _turns.acquire(timeout=_SECONDS_FOR_A_TURN):
        raise TreeError(Fault.BUSY)
    try:
        with TemporaryFile() as asked, TemporaryFile() as answered:
            asked.write(question)
            asked.seek(0)
            with subprocess.Popen(
                [sys.executable, "-m", f"{__package__}.solver"],
                cwd=Path(__file__).parents[3],
                stdin=asked,
                stdout=answered,
                stderr=subprocess.DEVNULL,
            ) as solver:
                outcome: Solution | Fault = _watch(solver, limits)
            answered.seek(0)
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    outcome = pickle.load(answered)
            return outcome
    finally:
        _turns.release()


def _watch(solver: subprocess.Popen[bytes], limits: Limits) -> Fault:
    """Wait until it ends or passes a limit, and say what is to blame if it gave no answer."""
    deadline, processes = time.monotonic() + limits.seconds, []
    try:
        while True:
            with suppress(subprocess.TimeoutExpired):
                solver.wait(_SECONDS_BETWEEN_LOOKS)
                return Fault.CRASHED
            with suppress(psutil.Error):  # it has just ended
                # On Windows, a virtual environment's python.exe only starts the real one.
                first = psutil.Process(solver.pid)
                processes = [*first.children(recursive=True), first]
                if sum(one.memory_info().rss for one in processes) > limits.megabytes * 1e6:
                    return Fault.TOO_LARGE
            if time.monotonic() > deadline:
                return Fault.TOO_LONG
    finally:
        for process in processes:
            with suppress(psutil.Error):
                process.kill()
        solver.kill()
