"""The product's settings, with a data folder of the test run's own."""

SECRET_KEY = "tests"
USE_TZ = True
INSTALLED_APPS: list[str] = []
