"""The machines of the simulated plant, with the true laws that its history is drawn from.

Most parts fail at random. The filling valve and the capping head wear, the boiler ages, and the
labeller's photocell keeps coming back.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from analysis.examples import _texts as said
from analysis.examples._routines import (
    BOILER_ROUTINES,
    COMPRESSOR_ROUTINES,
    CONVEYOR_ROUTINES,
    FILLER_ROUTINES,
    LABELLER_ROUTINES,
    PALLETISER_ROUTINES,
    PUMP_ROUTINES,
    Routine,
)


@dataclass(frozen=True)
class Fault:
    """One way to fail, after a Weibull life in running hours."""

    component: Any
    mode: Any
    causes: tuple[Any, ...]
    beta: float
    eta: float
    ttr: float
    parts_cost: float
    texts: object = ""  # what technicians write about it, with " | " between wordings
    comes_back: float = 0.0  # the chance that a repair does not hold for more than a few days


@dataclass(frozen=True)
class Model:
    """A simulated machine. A repair renews the whole of it unless `repair` says otherwise."""

    code: str
    name: Any
    family: Any
    line: str
    faults: tuple[Fault, ...]
    repair: str = "whole"  # or "part": only what failed; or "minimal": nothing
    replaced_every: float | None = None  # hours between planned changes of its first fault's part
    use: float = 1.0  # the share of time that it runs; under 1, it has a meter
    loss_rate: float = 300.0
    years: tuple[float, float] = (0.0, 4.0)
    improved_after: float | None = None  # years; its first fault is then three times rarer
    priced: bool = True
    routines: tuple[Routine, ...] = ()


LINES = {"L1": _("Bottling line"), "L2": _("Packing line"), "UT": _("Utilities")}

WEAR, DIRT, ALIGNMENT = _("Wear"), _("Fouling"), _("Misalignment")
LUBRICATION, FITTING, SURGE = _("Poor lubrication"), _("Faulty fitting"), _("Voltage surge")
SETTING, MATERIAL = _("Wrong setting"), _("Faulty packaging material")
LEAK, SEIZURE, JAM, TRIP = _("Leak"), _("Seizure"), _("Jam"), _("Trip")
_FALSE_READING, _OVERHEATING = _("False reading"), _("Overheating")

PUMP = (
    Fault(
        _("Mechanical seal"), LEAK, (WEAR, FITTING, ALIGNMENT), 1.0, 3800, 2.0, 260, said.SEAL, 0.1
    ),
    Fault(_("Bearing"), SEIZURE, (LUBRICATION, WEAR, ALIGNMENT), 1.0, 6500, 3.0, 420, said.BEARING),
)
CONVEYOR = (
    Fault(_("Belt"), JAM, (MATERIAL, ALIGNMENT, DIRT), 1.0, 1300, 0.8, 40, said.BELT, 0.1),
    Fault(_("Motor"), TRIP, (SURGE, DIRT), 1.0, 4200, 1.5, 120, said.MOTOR, 0.1),
)
COMPRESSOR = (
    Fault(_("Valve"), LEAK, (WEAR, DIRT), 1.0, 2200, 4.0, 600, said.VALVE),
    Fault(
        _("Oil cooler"), _OVERHEATING, (DIRT, LUBRICATION), 1.0, 3200, 3.0, 150, said.COOLER, 0.1
    ),
)
FILLER = (
    Fault(_("Filling valve"), LEAK, (WEAR, WEAR, DIRT), 3.2, 1500, 4.0, 480, said.FILLING_VALVE),
    Fault(_("Level sensor"), _FALSE_READING, (DIRT, SURGE), 1.0, 1300, 1.2, 90, said.SENSOR, 0.1),
    Fault(_("Gearbox"), SEIZURE, (LUBRICATION, WEAR), 1.0, 9000, 9.0, 2600, said.GEARBOX),
)
CAPPER = (Fault(_("Capping head"), JAM, (WEAR, WEAR, SETTING), 3.5, 1250, 3.0, 300, said.HEAD),)
LABELLER = (
    Fault(_("Glue nozzle"), _("Blockage"), (DIRT, SETTING), 1.0, 900, 1.0, 70, said.NOZZLE),
    Fault(
        _("Photocell"),
        _FALSE_READING,
        (DIRT, FITTING, SETTING),
        1.0,
        650,
        1.0,
        25,
        said.PHOTOCELL,
        0.7,
    ),
)
BOILER = (
    Fault(_("Burner"), TRIP, (DIRT, SETTING), 3.0, 11500, 4.0, 380, said.BURNER),
    Fault(_("Tubes"), LEAK, (_("Corrosion"), DIRT), 3.2, 18000, 8.0, 1500, said.TUBES),
)
PALLETISER = (
    Fault(_("Gripper"), JAM, (SETTING, WEAR, MATERIAL), 1.0, 260, 1.5, 110, said.GRIPPER),
    Fault(_("Cylinder"), LEAK, (WEAR, FITTING), 1.0, 3000, 2.0, 190, said.CYLINDER),
)
WRAPPER = (
    Fault(_("Heating element"), TRIP, (WEAR, SURGE), 1.0, 1700, 2.0, 180, said.ELEMENT, 0.1),
)

PUMPS, CONVEYORS = _("Centrifugal pumps"), _("Conveyors")
COMPRESSORS, WRAPPERS = _("Compressors"), _("Shrink wrappers")

_pump = partial(Model, family=PUMPS, faults=PUMP, repair="part", routines=PUMP_ROUTINES)
_conveyor = partial(Model, family=CONVEYORS, faults=CONVEYOR, routines=CONVEYOR_ROUTINES)
_compressor = partial(Model, family=COMPRESSORS, faults=COMPRESSOR, routines=COMPRESSOR_ROUTINES)
_filler = partial(Model, faults=FILLER, repair="part", routines=FILLER_ROUTINES)
_labeller = partial(Model, faults=LABELLER, routines=LABELLER_ROUTINES)
_palletiser = partial(Model, faults=PALLETISER, routines=PALLETISER_ROUTINES)
_boiler = partial(Model, faults=BOILER, repair="minimal", routines=BOILER_ROUTINES)

MACHINES = (
    _filler("FIL-1", _("Filler"), "", "L1", replaced_every=4380, loss_rate=900),
    Model("CAP-1", _("Capper"), "", "L1", CAPPER, loss_rate=900),
    _labeller("LAB-1", _("Labeller"), "", "L1", loss_rate=600),
    _pump("P-101", _("Syrup pump"), line="L1", replaced_every=4380, loss_rate=700),
    _pump("P-102", _("Water pump"), line="L1", replaced_every=4380, loss_rate=700),
    _pump("P-103", _("Rinsing pump"), line="L1", loss_rate=400),
    _conveyor("CV-1", _("Infeed conveyor"), line="L1"),
    _conveyor("CV-2", _("Case conveyor"), line="L2"),
    _conveyor("CV-3", _("Pallet conveyor"), line="L2", priced=False),
    _palletiser("PAL-1", _("Palletiser"), "", "L2", improved_after=3.0),
    Model("WR-1", _("Old shrink wrapper"), WRAPPERS, "L2", WRAPPER, years=(0.0, 3.4)),
    Model("WR-2", _("New shrink wrapper"), WRAPPERS, "L2", WRAPPER, years=(3.4, 4.0)),
    _boiler("B-1", _("Steam boiler"), "", "UT", loss_rate=500),
    _compressor("C-1", _("Main compressor"), line="UT", use=0.8),
    _compressor("C-2", _("Second compressor"), line="UT", use=0.45),
    _pump("P-201", _("Boiler feed pump"), line="UT"),
    _pump("P-202", _("Cooling pump"), line="UT", years=(3.0, 4.0)),
)
