"""The real server, and a throwaway PostgreSQL cluster, on loopback ports."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MANAGE = [sys.executable, str(Path(__file__).resolve().parents[3] / "manage.py")]


class NotStarted(Exception):
    """Its message says why."""


@contextlib.contextmanager
def serving(environment, log):
    """Yields the address of `serve`. All that it and its worker print goes to the file `log`."""
    command = [*MANAGE, "serve", "--no-browser", "--port", "0", "--language", "en"]
    with log.open("wb") as out:
        server = subprocess.Popen(command, env=environment, stdout=out, stderr=out)
    try:
        while not (found := re.search(rb"running at (\S+)/", log.read_bytes())):
            if server.poll() is not None:
                raise NotStarted(f"the server stopped: {log.read_text('utf-8', 'replace')}")
            time.sleep(0.2)
        yield found[1].decode()
    finally:
        server.terminate()  # its worker follows
        server.wait()


@contextlib.contextmanager
def postgresql():
    """Yields the DATABASE_URL of a new cluster, with the default settings."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    if not found:
        raise NotStarted("PostgreSQL is not installed: no initdb on PATH or in /usr/lib/postgresql")
    with tempfile.TemporaryDirectory(prefix="fmd-postgresql-") as cluster:
        run = _runner(Path(found).parent, cluster)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        run("initdb", "-U", "fmd", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = f"-h 127.0.0.1 -p {port} -c unix_socket_directories="
        run("pg_ctl", "-l", str(Path(cluster, "log")), "-o", options, "-w", "start")
        try:
            yield f"postgresql://fmd@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


def _runner(programs, cluster):
    """PostgreSQL refuses to run as root."""
    user = "postgres" if os.name == "posix" and os.geteuid() == 0 else None

    def run(program, *arguments):
        command = [programs / program, "-D", cluster, *arguments]
        with tempfile.TemporaryFile() as out:  # not a pipe, which the started server would hold
            if subprocess.call(command, cwd=cluster, user=user, stdout=out, stderr=out):
                out.seek(0)
                raise NotStarted(f"{program} failed: {out.read().decode(errors='replace')}")

    if user:
        try:
            shutil.chown(cluster, user)
        except LookupError:
            raise NotStarted("PostgreSQL cannot run as root, and has no account here") from None
    return run
