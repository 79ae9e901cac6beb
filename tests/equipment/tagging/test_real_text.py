"""The targets, on real work orders that were kept out of the tuning."""

import pytest

from equipment.tagging import SURE_ENOUGH
from tests.benchmarks.tagging import english, halves, machine_shop, tagged_orders
from tests.real import real_file

pytestmark = pytest.mark.tour


def test_the_part_is_found_in_three_english_orders_in_four():
    real_file("tagged-words-en.txt")
    _tuning, held_out = tagged_orders()
    assert english(held_out)["right"].mean() >= 0.75


def test_half_of_the_machine_shops_labels_give_most_of_the_others():
    real_file("machine-shop-parts.csv")
    found = halves(machine_shop(), draws=2)
    is_sure = found["confidence"] >= SURE_ENOUGH
    assert found["right"].mean() >= 0.7
    assert found["right"][is_sure].mean() > 0.8 > found["right"][~is_sure].mean()
