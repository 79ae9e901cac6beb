"""The server, its worker and its settings."""

import contextlib
import http.client
import io
import socket
from urllib.parse import urlsplit

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django_tasks_db.models import DBTaskResult

from analysis.reports.jobs import start_file
from equipment.models import Plant
from equipment.storing.batches import new_batch
from equipment.storing.drafts import start_job
from fmdsite import environment
from fmdsite.jobs import job_state, run_waiting_jobs, sweep_jobs
from fmdsite.locks import folder_lock
from fmdsite.management.commands import serve
from tests.fmdsite.operation import sample_jobs
from tests.fmdsite.operation.watching import eventually, line_with


def fetch(url, **headers):
    address = urlsplit(url)
    connection = http.client.HTTPConnection(address.netloc)
    try:
        connection.request("GET", address.path, headers=headers)
        return connection.getresponse()
    finally:
        connection.close()


def answers_beside_idle_browsers(site, browsers):
    """Each keeps its six connections open. The last must come before any of them is timed out."""
    with contextlib.ExitStack() as opened:
        for _ in range(6 * browsers + 1):
            connection = http.client.HTTPConnection(urlsplit(site).netloc, timeout=20)
            opened.callback(connection.close)
            connection.request("GET", "/healthz")
            answer = connection.getresponse()
            answer.read()
        return answer.status


@pytest.mark.tour
def test_the_server_runs_jobs_and_takes_its_worker_with_it_when_killed(start):
    server = start("manage.py", "serve", "--port", "0", "--no-browser")
    link = line_with(server, "Create the first account").split()[-1]
    site = link.partition("/welcome")[0]
    assert [fetch(url).status for url in (link, f"{site}/healthz", f"{site}/")] == [200, 200, 302]
    assert fetch(link, Host="elsewhere.invalid").status == 400
    assert answers_beside_idle_browsers(site, 60) == 200
    job = sample_jobs.write_and_hang.enqueue().id
    assert eventually(lambda: job_state(job).share) == 0.5
    sweep_jobs()
    assert job_state(job).status == "running"
    server.kill()
    eventually(lambda: job_state(job).finished)
    assert "interrupted" in job_state(job).message
    sweep_jobs()
    assert DBTaskResult.objects.get().status == "FAILED"
    assert "interrupted" in job_state(job).message
    assert not Plant.objects.exists()


def test_machines_that_share_only_postgresql_share_their_key_and_their_jobs(start, settings):
    if not settings.POSTGRESQL:
        pytest.skip("needs DATABASE_URL")
    serving = ["manage.py", "serve", "--port", "0", "--no-browser", "--workers", "0"]
    servers = [start(*serving), start(*serving)]
    start("manage.py", "worker")
    links = [line_with(server, "Create the first").split()[-1] for server in servers]
    assert len({urlsplit(link).path for link in links}) == 1  # it is derived from the key
    job = sample_jobs.add.enqueue(2, 3).id
    assert eventually(lambda: job_state(job).result) == 5


def test_a_job_that_raises_is_shown_as_failed_and_the_next_one_runs(db, caplog):
    wrong, right = sample_jobs.add.enqueue(1, "x").id, sample_jobs.add.enqueue(1, 2).id
    assert job_state(right).status == "waiting"
    run_waiting_jobs()
    assert (job_state(wrong).status, job_state(right).result) == ("failed", 3)
    assert "TypeError" in caplog.text
    assert job_state("not a job").status == "failed"


@pytest.fixture
def served(db, settings, monkeypatch):
    """What `serve` prints. The usual port is one that the test holds, and no page is served."""

    class Server:
        def __init__(self, listener):
            self.run = listener.close

    def run(*arguments):
        call_command("serve", "--no-browser", "--workers=0", *arguments, stdout=printed)
        return printed.getvalue()

    printed, settings.NETWORK_URL = io.StringIO(), ""
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(serve, "USUAL_PORT", taken.getsockname()[1])
        monkeypatch.setattr(serve, "_server", Server)
        monkeypatch.setattr(serve, "log_to_file", lambda name: None)
        monkeypatch.setattr(serve, "start_warming", lambda: None)
        monkeypatch.setattr(serve, "own_names", lambda: ["workshop-pc"])
        yield run


def test_a_busy_default_port_gives_way_to_a_free_one_but_a_chosen_port_does_not(served):
    assert "so a free one was taken" in served()
    with pytest.raises(CommandError, match="--port 8080"):
        served("--port", serve.USUAL_PORT)


def test_a_second_start_points_to_the_first(served):
    address = served().split("running at ")[1].split()[0]
    with folder_lock("serve", wait=False):
        assert f"already running at {address}" in served()


def test_listening_on_every_address_lets_colleagues_in_by_any_name(served, client, settings):
    assert client.get("/login/", headers={"Host": "workshop-pc"}).status_code == 400
    assert "Colleagues reach it at http://workshop-pc:" in served("--host=0.0.0.0", "--port=0")
    assert client.get("/login/", headers={"Host": "workshop-pc"}).status_code == 200
    assert settings.NETWORK_URL.startswith("http://workshop-pc:")


@pytest.mark.tour
def test_behind_https_the_deployment_check_is_clean(start):
    check = ["manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    printed, _errors = start(*check, FMD_URL="https://fmd.example.org").communicate()
    assert "no issues (0 silenced)" in printed


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("FMD_URL", "fmd.example.org/app", environment.public_url),
        ("DATABASE_URL", "mysql://host/name", environment.postgresql),
        ("DATABASE_URL", "nonsense", environment.postgresql),
        ("FMD_LOG_LEVEL", "loud", environment.log_level),
    ],
)
def test_a_wrong_setting_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit, match=name):
        read()


def test_error_pages_have_the_products_look_and_no_traceback(engineer, monkeypatch, caplog):
    client = Client(raise_request_exception=False, enforce_csrf_checks=True)
    client.force_login(engineer)
    monkeypatch.setattr("equipment.views.plants.plants_of", lambda user: 1 / 0)
    pages = {
        "does not allow": client.get(reverse("backup")),
        "has expired": client.post(reverse("plant_list")),
        "nothing at this address": client.get("/nowhere/"),
        "went wrong": client.get(reverse("home")),
    }
    assert [page.status_code for page in pages.values()] == [403, 403, 404, 500]
    for words, page in pages.items():
        assert words in page.text
        assert "css/app.css" in page.text
        assert "default-src 'self'" in page["Content-Security-Policy"]
    assert "ZeroDivisionError" not in pages["went wrong"].text
    assert "ZeroDivisionError" in caplog.text


def test_a_deleted_plant_leaves_nothing_in_the_jobs(plant):
    other = Plant.objects.create(name="South works")
    for each in (plant, other):
        start_file(each, "report", "pdf", version_id=1)
        start_job(new_batch(each, "export.csv", b"a;b"), store=False)
    plant.delete()
    left = [job.args_kwargs for job in DBTaskResult.objects.order_by("enqueued_at")]
    assert len(left) == 2
    assert left[0]["kwargs"]["plant_id"] == other.pk
    assert left[1]["args"][0] == other.batches.get().pk
