"""For a process that a test starts: the product's settings, on the test's database."""

import os

from fmdsite.settings import *  # noqa: F403

DATABASES["default"]["NAME"] = os.environ["FMD_TEST_DATABASE"]  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
