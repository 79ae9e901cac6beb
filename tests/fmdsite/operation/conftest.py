import os
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import connection

from fmdsite.database import prepare_database

ROOT = Path(__file__).parents[3]


@pytest.fixture
def start(transactional_db, settings, tmp_path_factory):
    """Start Python on the test's database. With PostgreSQL, each process is as another machine."""
    started = []
    prepare_database()

    def python(*arguments, **environment):
        folder = tmp_path_factory.mktemp("machine") if settings.POSTGRESQL else settings.DATA_DIR
        own = {
            "DJANGO_SETTINGS_MODULE": "tests.fmdsite.operation.process_settings",
            "FMD_TEST_DATABASE": str(connection.settings_dict["NAME"]),
            "FMD_DATA_DIR": str(folder),
            "OPENBLAS_NUM_THREADS": "1",
        }
        started.append(
            subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                cwd=ROOT,
                env=os.environ | own | environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            )
        )
        return started[-1]

    yield python
    for process in started:
        with process:
            process.kill()
