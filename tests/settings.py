"""The product's settings, with a data folder of the test run's own, on an English system."""

import atexit
import os
import shutil
import tempfile

os.environ["FMD_DATA_DIR"] = tempfile.mkdtemp(prefix="fmd-tests-")
atexit.register(shutil.rmtree, os.environ["FMD_DATA_DIR"], ignore_errors=True)
# The processes that tests start inherit these.
os.environ["LANGUAGE"] = "en"
os.environ.pop("FMD_LANGUAGE", None)

from fmdsite.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # the real one is slow
WHITENOISE_AUTOREFRESH = True  # or each test client would list every static file
# On disk, as in use: a browser test's server threads cannot share a database in memory.
# Its tables are made from the models, several times faster than by migrating. The migrations are
# run by the first start in a browser, and by the tests on PostgreSQL.
SQLITE["TEST"] = {"NAME": DATA_DIR / "test.sqlite3", "MIGRATE": False}  # noqa: F405
SQLITE["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"  # noqa: F405
