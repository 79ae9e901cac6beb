"""`pytest -p tests.database_only` keeps the tests that use the database, to try another engine."""

FIXTURES = {"db", "transactional_db", "live_server", "django_db_setup"}


def pytest_collection_modifyitems(items):
    items[:] = [
        item
        for item in items
        if "browser" not in item.fixturenames
        and (FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("django_db"))
    ]
