"""A real plant's file, from its upload to its actions, its plan and its review's PDF.

It goes through the real server and its worker, freshly started on an empty database, once the
visitor has signed in. It is held against `analyze` on the 40 rows of one simulated machine, as a
whole process. The file is not ours to copy, so the part says so where it is absent.
"""

import os
import re
import tempfile
import time
from pathlib import Path

from django.urls import reverse

from tests.benchmarks.speed.analyze import times
from tests.benchmarks.speed.crowd import ACCOUNTS, PASSWORD, PLANT, manage, when_done
from tests.benchmarks.speed.plant import export
from tests.benchmarks.speed.result import Result, seconds
from tests.benchmarks.speed.servers import serving
from tests.benchmarks.speed.visitor import Visitor
from tests.real import REAL

FILE = REAL / "food-group.csv"
NEW_PLANT = """
from fmdsite.database import prepare_database
prepare_database()
Plant.objects.create(name="Food group")
"""


def measure(folder):
    if not FILE.exists():
        print(f"       Not measured: {FILE} is absent")
        return
    (one_machine,) = times([export(folder, 40, "csv", 1)], "--json")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as data:
        environment = os.environ | {"FMD_DATA_DIR": data, "PYTHONDONTWRITEBYTECODE": ""}
        manage(environment, "shell", "-c", NEW_PLANT + ACCOUNTS)
        with serving(environment, Path(data, "output")) as site:
            person = Visitor(site)
            person.get(reverse("login"))
            person.post(reverse("login"), username="user0", password=PASSWORD)
            time.sleep(5)  # to find the file, while the worker starts
            steps = _steps(person)
    whole = sum(steps.values())
    detail = ", ".join(f"{name} {taken:.1f} s" for name, taken in steps.items())
    detail = f"{whole:.1f} s to {one_machine:.1f} s: {detail}"
    yield Result(FILE.name, whole / one_machine, "times one machine", at_most=10, detail=detail)


def _steps(person):
    def preview():
        person.upload(reverse("import_start", args=[PLANT]), FILE)
        found["version"] = re.search(r'name="version" value="(\w+)"', when_done(person, 0.2))[1]

    def store():
        person.post(person.path, version=found["version"], confirm=1)
        when_done(person, 0.2)

    def opened(route, sign, query=""):
        assert sign in person.get(reverse(route, args=[PLANT]) + query), f"{route} lacks {sign}"

    found = {}
    return {
        "preview": seconds(preview),
        "import": seconds(store),
        "actions": seconds(lambda: opened("actions", "action-line")),
        "plan": seconds(lambda: opened("plan", "<tbody>")),
        "review PDF": seconds(lambda: opened("review_file", "%PDF", "?form=pdf")),
    }
