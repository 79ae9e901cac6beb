"""The simulated plant's routine jobs. None of them renews a part that fails."""

from dataclasses import dataclass

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from equipment.kinds import Kind


@dataclass(frozen=True)
class Routine:
    text: str | Promise
    days: float
    hours: float
    parts_cost: float = 0.0
    kind: Kind = Kind.PREVENTIVE


FILLER_ROUTINES = (Routine(_("Grease the carousel"), 7, 1.0, 8),)
LABELLER_ROUTINES = (Routine(_("Clean the glue tank"), 14, 1.5),)
CONVEYOR_ROUTINES = (Routine(_("Check belt tension"), 30.4, 0.5, kind=Kind.INSPECTION),)
PUMP_ROUTINES = (Routine(_("Grease the bearings"), 91.3, 0.5, 6),)
COMPRESSOR_ROUTINES = (Routine(_("Change the oil filter"), 91.3, 2.0, 140),)
PALLETISER_ROUTINES = (Routine(_("Grease the chains"), 30.4, 1.0, 10),)
BOILER_ROUTINES = (Routine(_("Test the safety valve"), 30.4, 0.5, kind=Kind.INSPECTION),)
