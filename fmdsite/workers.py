"""The processes that run long jobs beside the server, and never outlive it."""

import contextlib
import itertools
import logging
import multiprocessing
import os
import signal
import threading
import time
from multiprocessing.process import BaseProcess

import django
import psutil
from django.conf import settings
from django.db import Error, close_old_connections, connection
from django.utils.module_loading import import_string

from fmdsite.logs import log_to_file

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_POLLS = 0.5
_POLLS_BETWEEN_SWEEPS = 60
_POLLS_BETWEEN_CHORES = 10
_SECONDS_BEFORE_RETRY = 3
_NICENESS = 10  # on Linux and macOS


def work() -> None:
    """Run jobs as they come, and the chores every few seconds, for ever."""
    from fmdsite._later.working import forget_old_answers  # a new process has no models yet
    from fmdsite.caching import forget_everything
    from fmdsite.jobs import run_waiting_jobs, sweep_jobs

    for poll in itertools.count():
        try:
            if poll % _POLLS_BETWEEN_SWEEPS == 0:
                close_old_connections()
                sweep_jobs()
                forget_old_answers()
            if poll % _POLLS_BETWEEN_CHORES == 0:
                for chore in settings.WORKER_CHORES:
                    import_string(chore)()
            run_waiting_jobs()
            forget_everything(on_disk=False)  # a report's ledger must not crowd the next import
        except Error as error:
            logger.warning("The worker cannot use the database, and will try again: %s", error)
            connection.close()
            time.sleep(_SECONDS_BEFORE_RETRY)
        time.sleep(_SECONDS_BETWEEN_POLLS)


def start_workers(count: int) -> None:
    for number in range(1, count + 1):
        threading.Thread(target=_keep_alive, args=[f"worker-{number}"], daemon=True).start()


def run_beside_server(name: str, function: str, *arguments: object) -> int | None:
    """Call the function at this dotted path in a new process, and return its exit code."""
    spawn = multiprocessing.get_context("spawn")
    process = spawn.Process(target=_call, args=[name, function, arguments], name=name, daemon=True)
    process.start()
    logger.info("%s started as process %s", name, process.pid)
    process.join()
    return process.exitcode


def _keep_alive(name: str) -> None:
    while threading.main_thread().is_alive():
        code = run_beside_server(name, f"{__name__}.work")
        time.sleep(_SECONDS_BEFORE_RETRY)
        logger.warning("%s stopped with the code %s", name, code)


def _call(name: str, function: str, arguments: tuple[object, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to answer
    server = multiprocessing.parent_process()
    threading.Thread(target=_exit_with, args=[server], daemon=True).start()
    _give_way()
    django.setup()
    log_to_file(name)
    import_string(function)(*arguments)


def _give_way() -> None:
    """Where the two compete for a core, people's pages come before a job."""
    with contextlib.suppress(psutil.Error, OSError):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", _NICENESS))


def _exit_with(server: BaseProcess) -> None:
    server.join()
    os._exit(1)  # the database rolls back what a job had begun
