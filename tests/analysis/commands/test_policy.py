import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.reference import EXPECTED

LAW = "--beta 2.5 --eta 1000"
COSTS = "--corrective-cost 5 --preventive-cost 1"


def policy(line):
    out = io.StringIO()
    call_command("policy", *line.split(), stdout=out)
    return out.getvalue()


@pytest.mark.parametrize("case", EXPECTED["policies"], ids=lambda case: case["args"][:44])
def test_it_gives_the_reference_values(case):
    found = json.loads(policy(f"{case['args']} --json"))
    for key, value in case["expect"].items():
        assert found[key] == (
            value and pytest.approx(value, 1e-3 if "block" in case["args"] else 1e-4)
        )


def test_what_is_unknown_is_null():
    found = json.loads(policy(f"reliability {LAW} --target 0.9 --json"))
    assert (found["cost_rate"], found["availability"]) == (None, None)


def test_the_table_says_why_there_is_no_period():
    assert "493.05" in policy(f"age {LAW} {COSTS}")
    assert "does not rise with age" in policy(f"age --beta 0.8 --eta 1000 {COSTS}")


@pytest.mark.parametrize(
    ("line", "named"),
    [
        (f"age {LAW} --corrective-cost 5", "needs --preventive-cost"),
        (f"age {LAW} --corrective-cost 5 --preventive-cost 0", "--preventive-cost.*above zero"),
        (f"age {LAW} --corrective-cost nan --preventive-cost 1", "--corrective-cost.*not a number"),
        (f"age --beta -1 --eta 1000 {COSTS}", "--beta"),
        (f"reliability {LAW} --target 90", "--target.*between 0 and 1"),
        (f"imperfect {LAW} {COSTS} --overhaul-cost 4 --alpha 0", "--cycles.*none is best"),
    ],
)
def test_unusable_input_names_its_option(line, named):
    with pytest.raises(CommandError, match=named):
        policy(line)
