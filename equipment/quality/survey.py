"""All that the data-quality pages say of a plant, kept until its record changes."""

from dataclasses import dataclass

import pandas as pd
from django.utils.translation import get_language

from equipment.history import History
from equipment.models import Plant
from equipment.quality.checks import Check, doubtful_rows
from equipment.quality.gaps import Gap, missing_fields
from equipment.quality.lookalikes import Lookalike, lookalikes
from fmdsite.caching import Topic, plant_stamp, remembered


@dataclass(frozen=True)
class Survey:
    counted: int  # the rows that count in the analysis
    doubtful: int  # those of them that some check finds
    checks: list[Check]
    gaps: list[Gap]


def plant_survey(plant: Plant) -> Survey:
    hour = pd.Timestamp(plant.now()).floor("h")  # a date does not stay in the future

    def survey() -> Survey:
        history = History.of_plant(plant)
        checks = doubtful_rows(history, hour)
        doubtful = {pk for check in checks for pk in check.ids}
        return Survey(len(history.rows), len(doubtful), checks, missing_fields(history))

    stamp = plant_stamp(plant, Topic.ROWS, Topic.EQUIPMENT), hour
    return remembered(plant, ("survey", get_language()), stamp, survey)


def plant_lookalikes(plant: Plant) -> list[Lookalike]:
    stamp = plant_stamp(plant, Topic.ROWS, Topic.EQUIPMENT)
    return remembered(plant, "lookalikes", stamp, lambda: lookalikes(plant))
