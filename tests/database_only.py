"""`pytest -m "" -p tests.database_only` keeps the tests of the database, to try another engine."""

FIXTURES = {"db", "transactional_db", "live_server", "django_db_setup"}
# The slow tests that depend on the engine. The others would only repeat their run on SQLite.
OF_THE_ENGINE = (
    "tests/fmdsite/operation/",
    "tests/releases/",
    "tests/analysis/views/test_kept",
    "tests/odd/",
)


def pytest_collection_modifyitems(items):
    items[:] = [
        item
        for item in items
        if "browser" not in item.fixturenames
        and (FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("django_db"))
        and (not item.get_closest_marker("tour") or item.nodeid.startswith(OF_THE_ENGINE))
    ]
