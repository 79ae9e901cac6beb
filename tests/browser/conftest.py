"""Chromium, watched: a console error or a request to another host fails the test."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.accessibility import drawn

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


def pytest_itemcollected(item):
    """Each feature's tour takes 10 to 20 s; only the newcomer's is in the default run."""
    if item.path.name != "test_first_start.py":
        item.add_marker("tour")


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("FMD_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if program is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("no Chromium on PATH; FMD_CHROMIUM can name one")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django would take for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        chromium = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 900}, locale="en-GB")
    context.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)
    faults = []

    def watch_request(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname not in (
            "127.0.0.1",
            "localhost",
        ):
            faults.append(f"request to {request.url}")

    context.on("request", watch_request)
    context.on("console", lambda line: line.type == "error" and faults.append(line.text))
    context.on("weberror", lambda error: faults.append(str(error.error)))
    yield context.new_page()
    context.close()
    assert faults == []


@pytest.fixture
def visit(live_server, signed_in, page, settings):
    """Open a path as the engineer, and wait until its charts are drawn."""
    session = signed_in.cookies[settings.SESSION_COOKIE_NAME]
    page.context.add_cookies(
        [{"name": session.key, "value": session.value, "url": live_server.url}]
    )

    def open_path(path):
        page.goto(live_server.url + path)
        drawn(page)
        return page

    return open_path
