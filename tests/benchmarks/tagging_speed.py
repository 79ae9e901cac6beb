"""Times `propose` on 100,000 simulated work orders, against `import_history` on the same rows.

Run `python -m tests.benchmarks.tagging_speed`. Each measure has a process of its own, so tagging
pays for loading its word lists and libraries. The texts are made from the product's own nouns and
from invented ones, with codes, sides and typing errors. Times are the processor's.
"""

import io
import os
import sys
import tempfile
import time
import tomllib
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from django.core.management import call_command

import equipment
from tests.benchmarks.speed.importing import _apart
from tests.benchmarks.speed.plant import HEADINGS, KINDS, _write_csv, _write_xlsx, simulated_rows
from tests.benchmarks.speed.result import Result

ROWS, DISTINCT = 100_000, 60_000
PATTERNS = (
    "replace {side}{owner} {part}",
    "{side}{part} {fault} on {owner} {code}",
    "{owner} {fault} - changed {part} and tested ok",
    "check {owner} {part} {code}, {fault}",
    "{side}{owner} {part} {fault}",
)


def simulated_texts(count):
    """Each row's text, and the assembly that it speaks of. Common texts come back."""
    random = np.random.default_rng(15)
    path = Path(equipment.__file__).parent / "tagging" / "english.toml"
    lists = tomllib.loads(path.read_text("utf-8"))
    letters = np.array(list("abcdefghilmnoprstu"))
    invented = ["".join(random.choice(letters, 7)) for _ in range(300)]
    parts = random.permutation([*lists["parts"].replace("_", "-").split(), *invented])

    def drawn(words):
        weights = 1 / np.arange(3, len(words) + 3)
        return random.choice(words, DISTINCT, p=weights / weights.sum()).tolist()

    fields = {
        "part": drawn(parts),
        "owner": drawn(lists["machines"].split()[:50]),
        "fault": drawn([words.split()[0].replace("_", " ") for words in lists["modes"].values()]),
        "side": random.choice(["", "", "", "L/H ", "RH "], DISTINCT).tolist(),
        "code": [f"P{number}" for number in random.integers(1000, size=DISTINCT)],
    }
    texts = []
    for at, pattern in enumerate(random.choice(PATTERNS, DISTINCT).tolist()):
        text = pattern.format(**{name: values[at] for name, values in fields.items()})
        slip = random.integers(10 * len(text))  # one text in ten loses a letter
        texts.append(text[:slip] + text[slip + 1 :])
    rows = random.integers(DISTINCT, size=count)
    return np.array(texts, dtype=object)[rows], np.array(fields["owner"], dtype=object)[rows]


def plant(labelled):
    rows = simulated_rows(ROWS)
    texts, assemblies = simulated_texts(ROWS)
    has_label = np.random.default_rng(1).random(ROWS) < labelled
    return rows.assign(description=texts, component=np.where(has_label, assemblies, ""), mode="")


def _seconds(work):
    started = time.process_time()
    work()
    return time.process_time() - started


def _import(path):
    """Without the tagging that ends an import."""
    store = partial(call_command, "import_history", path, plant="P", stdout=io.StringIO())
    with mock.patch("equipment.management.commands.import_history.read_descriptions"):
        return _seconds(store)


def _tag(labelled):
    from equipment.tagging import propose

    rows = plant(labelled).rename(columns={"equipment": "machine"})
    return _seconds(lambda: propose(rows))


def measure(folder):
    rows = plant(0.5)
    table = rows.assign(kind=rows["kind"].map(KINDS))[list(HEADINGS)].rename(columns=HEADINGS)
    yield Result("Distinct texts", rows["description"].nunique(), "")
    tagging = {"no label": _apart(_tag, 0), "half labelled": _apart(_tag, 0.5)}
    for form, write in (("xlsx", _write_xlsx), ("csv", _write_csv)):
        path = folder / f"texts.{form}"
        write(table, path)
        imported = _apart(_import, path)
        for case, tagged in tagging.items():
            work, times = f"Tagging {ROWS:,} rows, {case}", f"{tagged:.1f} s to {imported:.1f} s"
            yield Result(
                work, tagged / imported, f"times the {form} import", at_most=1, detail=times
            )


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmdsite.settings")
    with tempfile.TemporaryDirectory() as scratch:
        results = list(measure(Path(scratch)))
    print(*results, sep="\n")
    sys.exit(any(result.missed for result in results))
