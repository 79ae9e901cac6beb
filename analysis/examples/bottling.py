"""The machines of the simulated plant, with the true laws that its history is drawn from."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _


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


@dataclass(frozen=True)
class Model:
    """A simulated machine. A repair renews the whole of it unless `repair` says otherwise."""

    code: str
    name: Any
    family: Any
    line: str
    faults: tuple[Fault, ...]
    repair: str = "whole"  # or "part": only what failed; or "minimal": nothing
    replaced_every: float | None = None
    use: float = 1.0  # the share of time that it runs; under 1, it has a meter
    loss_rate: float = 300.0
    years: tuple[float, float] = (0.0, 4.0)
    improved_after: float | None = None  # years; its lives are then three times longer
    priced: bool = True


LINES = {"L1": _("Bottling line"), "L2": _("Packing line"), "UT": _("Utilities")}

WEAR, DIRT, ALIGNMENT = _("Wear"), _("Fouling"), _("Misalignment")
LUBRICATION, FITTING, SURGE = _("Poor lubrication"), _("Faulty fitting"), _("Voltage surge")
SETTING, MATERIAL = _("Wrong setting"), _("Faulty packaging material")
LEAK, SEIZURE, JAM, TRIP = _("Leak"), _("Seizure"), _("Jam"), _("Trip")

PUMP = (
    Fault(_("Mechanical seal"), LEAK, (WEAR, WEAR, ALIGNMENT), 2.8, 2100, 2.0, 260),
    Fault(_("Bearing"), SEIZURE, (LUBRICATION, WEAR, ALIGNMENT), 2.4, 3600, 3.0, 420),
)
CONVEYOR = (
    Fault(_("Belt"), JAM, (MATERIAL, ALIGNMENT, DIRT), 1.0, 2200, 0.8, 40),
    Fault(_("Motor"), TRIP, (SURGE, DIRT), 1.0, 5200, 1.5, 120),
)
COMPRESSOR = (
    Fault(_("Valve"), LEAK, (WEAR, DIRT), 2.2, 1500, 4.0, 600),
    Fault(_("Oil cooler"), _("Overheating"), (DIRT, LUBRICATION), 2.0, 3200, 6.0, 350),
)
FILLER = (
    Fault(_("Filling valve"), LEAK, (WEAR, WEAR, DIRT), 3.2, 1100, 9.0, 480),
    Fault(_("Level sensor"), _("False reading"), (DIRT, SURGE), 1.0, 1500, 1.2, 90),
    Fault(_("Main drive"), SEIZURE, (LUBRICATION, WEAR), 2.0, 9000, 14.0, 2600),
)
CAPPER = (Fault(_("Capping head"), JAM, (WEAR, WEAR, SETTING), 3.5, 950, 7.0, 300),)
LABELLER = (Fault(_("Glue unit"), JAM, (FITTING, FITTING, SETTING), 0.7, 520, 1.5, 70),)
BOILER = (
    Fault(_("Burner"), TRIP, (DIRT, SETTING), 3.0, 11500, 4.0, 380),
    Fault(_("Tubes"), LEAK, (_("Corrosion"), DIRT), 3.2, 18000, 12.0, 1500),
)
PALLETISER = (Fault(_("Gripper"), JAM, (SETTING, WEAR, MATERIAL), 1.3, 520, 2.0, 110),)
WRAPPER = (Fault(_("Heating element"), TRIP, (WEAR, SURGE), 2.0, 2600, 2.0, 180),)

PUMPS, CONVEYORS = _("Centrifugal pumps"), _("Conveyors")
COMPRESSORS, WRAPPERS = _("Compressors"), _("Shrink wrappers")

MACHINES = (
    Model("FIL-1", _("Filler"), "", "L1", FILLER, repair="part", loss_rate=900),
    Model("CAP-1", _("Capper"), "", "L1", CAPPER, loss_rate=900),
    Model("LAB-1", _("Labeller"), "", "L1", LABELLER, loss_rate=600),
    Model("P-101", _("Syrup pump"), PUMPS, "L1", PUMP, replaced_every=1800, loss_rate=700),
    Model("P-102", _("Water pump"), PUMPS, "L1", PUMP, replaced_every=1800, loss_rate=700),
    Model("P-103", _("Rinsing pump"), PUMPS, "L1", PUMP, replaced_every=1800, loss_rate=400),
    Model("CV-1", _("Infeed conveyor"), CONVEYORS, "L1", CONVEYOR),
    Model("CV-2", _("Case conveyor"), CONVEYORS, "L2", CONVEYOR),
    Model("CV-3", _("Pallet conveyor"), CONVEYORS, "L2", CONVEYOR, priced=False),
    Model("PAL-1", _("Palletiser"), "", "L2", PALLETISER, improved_after=2.5),
    Model("WR-1", _("Old shrink wrapper"), WRAPPERS, "L2", WRAPPER, years=(0.0, 3.4)),
    Model("WR-2", _("New shrink wrapper"), WRAPPERS, "L2", WRAPPER, years=(3.4, 4.0)),
    Model("B-1", _("Steam boiler"), "", "UT", BOILER, repair="minimal", loss_rate=500),
    Model("C-1", _("Main compressor"), COMPRESSORS, "UT", COMPRESSOR, use=0.8),
    Model("C-2", _("Second compressor"), COMPRESSORS, "UT", COMPRESSOR, use=0.45),
    Model("P-201", _("Boiler feed pump"), PUMPS, "UT", PUMP, replaced_every=1800),
    Model("P-202", _("Cooling pump"), PUMPS, "UT", PUMP, years=(3.0, 4.0)),
)
