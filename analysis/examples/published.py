"""The published plant studies. Their figures are in studies/, as printed."""

import datetime
from pathlib import Path

from django.utils.translation import gettext_lazy as _

from analysis.examples.example import Example
from analysis.examples.fault_trees import add_tube_mill_tree
from analysis.examples.worksheets import tube_mill_worksheet
from analysis.studies.policy.overrides import Overrides, keep_for_machine
from equipment._proposals.jobs import refresh
from equipment._proposals.storing import set_proposing
from equipment.importing import Options, read_history
from equipment.models import Plant
from equipment.storing import store_reading

FOLDER = Path(__file__).parent / "studies"

# The cost of a failure, of a partial job and of an overhaul, in dinars.
OXYGEN_COSTS = {
    "PP 2467 A": (177_278.4, 531_852.0, 1_063_470.4),
    "T1-1": (34_470.8, 103_412.4, 206_824.8),
    "PC5": (413_649.6, 1_240_948.8, 2_481_897.6),
}


def _store(plant: Plant, file: str, code: str = "") -> None:
    data, options = (FOLDER / file).read_bytes(), Options(equipment=code)
    store_reading(plant, read_history(data, file, options), file, data, options=options)


def _oxygen_plant(plant: Plant) -> None:
    _store(plant, "oxygen-plant.csv")
    for machine in plant.equipment.all():
        names = ("corrective_cost", "preventive_cost", "overhaul_cost")
        costs = dict(zip(names, OXYGEN_COSTS[machine.code], strict=True))
        keep_for_machine(machine, Overrides("imperfect", {**costs, "alpha": 0.8, "cycles": 7}))


def _metering_screw(plant: Plant) -> None:
    _store(plant, "metering-screw.csv", "M607A")
    costs = {"corrective_cost": 96_146_278.31, "preventive_cost": 115_141.8}
    keep_for_machine(plant.equipment.get(), Overrides("minimal", costs))


def _tube_mill(plant: Plant) -> None:
    plant.hours_per_day, plant.day_start, plant.weekdays = 8, datetime.time(8), "1110011"
    plant.save()
    set_proposing(plant, False)  # the worksheet is drafted from the logbook's own causes
    _store(plant, "tube-mill-log.csv", "RM 6 B")
    add_tube_mill_tree(plant)
    tube_mill_worksheet(plant.equipment.get(code="RM 6 B"))
    set_proposing(plant, True)
    refresh(plant)


STUDIES = (
    Example(
        _("Oxygen plant (published study)"),
        "DA",
        _(
            "Data: A. Tahar, master's thesis, Univ. Badji Mokhtar Annaba, 2017, on the Sider "
            "El-Hadjar oxygen plant. The lives were printed sorted, so they show no trend. The "
            "costs and the policy are the study's."
        ),
        _oxygen_plant,
    ),
    Example(
        _("Metering screw (published study)"),
        "DA",
        _(
            "Data: Y. L. Touati, master's thesis, Univ. de Béjaïa, 2023, on Cevital's screw M607A. "
            "The study's T* of 45.2 days follows from its β of 2.727 and η of 651 days. The lives "
            "that it prints give β = 0.99, and add up to 27,990 days in a window of 1,164."
        ),
        _metering_screw,
    ),
    Example(
        _("Gas turbine (published study)"),
        "DA",
        _(
            "Data: a thesis on an MS5002B gas turbine, whose author is not stated. Its stops are "
            "mostly planned inspections, which the study treats as failures."
        ),
        lambda plant: _store(plant, "gas-turbine.csv", "MS5002B"),
    ),
    Example(
        _("Tube mill, logbook (published study)"),
        "DA",
        _(
            "Data: N. Merrouche and F. Bousba, engineering thesis, Univ. de M'Sila, 2008, on the "
            "IRRAGRIS tube mill RM 6 B. The log is as typed: one garbled date is rejected. The "
            "mill worked 8 hours a day; Saturday to Wednesday is our assumption."
        ),
        _tube_mill,
    ),
    Example(
        _("Tube mill, monthly hours (published study)"),
        "DA",
        _(
            "Data: N. Merrouche and F. Bousba, engineering thesis, Univ. de M'Sila, 2008. A trap: "
            "these are running hours for each month, capped at 176, and not lives. Fitting them "
            "gives the study's β of 13."
        ),
        lambda plant: _store(plant, "tube-mill-monthly.csv", "RM 6 B"),
    ),
)
