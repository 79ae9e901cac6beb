"""The examples' systems: the published boiler house, and a line of the simulated plant."""

import datetime
import json

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.examples.example import Example
from analysis.examples.published import FOLDER
from analysis.studies.forecast.reading import read_series
from analysis.studies.forecast.sources import store_series
from analysis.studies.systems.document import NEEDS, Json
from equipment.importing import Options
from equipment.models import Plant


def _published(name: str, other: str, names: list[tuple[str, str]]) -> list[Json]:
    """The normal regime's groups, with what the study's `other` regime needs, and translated."""
    normal, changed = (
        json.loads((FOLDER / f"{name}-{regime}.json").read_bytes())["series"]
        for regime in ("normal", other)
    )
    for group, twin, (plural, singular) in zip(normal, changed, names, strict=True):
        units = group["units"]
        group |= {"name": plural, "units": [{"name": singular, **units[0], "count": len(units)}]}
        if twin["need"] != group["need"]:
            group[NEEDS[other]] = twin["need"]
    return normal


def _boiler_house(plant: Plant) -> None:
    steam = [
        (_("Dosing pumps"), _("Dosing pump")),
        (_("Feed pump"), _("Pump")),
        (_("Boilers"), _("Boiler")),
        (_("Steam header"), _("Header")),
    ]
    air = [(_("Compressors"), _("Compressor"))]
    plant.systems.create(name=_("Steam"), series=_published("steam", "minimal", steam))
    plant.systems.create(name=_("Compressed air"), series=_published("air", "maximal", air))
    counts = (FOLDER / "boiler-house-failures.csv").read_bytes()
    store_series(plant, read_series(counts, Options(), datetime.date.today())[0], _("Failures"))


def add_bottling_system(plant: Plant) -> None:
    """Its rates follow the simulated history."""

    def group(name: str, *codes: str, **terms: object) -> Json:
        return {"name": name, **terms, "units": [{"equipment": code} for code in codes]}

    standby = {"need": 1, "need_maximal": 2, "standby": "cold", "switch_failure": 0.05}
    series = [
        group(_("Compressed air"), "C-1", "C-2", **standby),
        group(_("Centrifugal pumps"), "P-101", "P-102", "P-103", need=2, need_maximal=3),
        group(_("Filler"), "FIL-1"),
        group(_("Capper"), "CAP-1"),
    ]
    plant.systems.create(name=_("Filling and its utilities"), series=series)


BOILER_HOUSE = Example(
    gettext_lazy("Boiler house (published study)"),
    "DA",
    gettext_lazy(
        "Data: A. Anzi, N. Touche, D. Aïssani and M. Bouraine, on the availability of the COGB "
        "Béjaïa boiler house. The study gives rates and counts, but no history of interventions: "
        "see Systems and Forecasts."
    ),
    _boiler_house,
)
