"""What the simulated technicians write about each fault, with " | " between wordings."""

from django.utils.translation import gettext_lazy as _

SEAL = _(
    "Mech seal leaking, replaced | Leak at mechanical seal - changed | "
    "Replaced mechanical seal | mech seal u/s, fitted new one"
)
BEARING = _(
    "Brg noisy, replaced | Bearing seized - changed | Replaced bearing, running hot | chg brg"
)
BELT = _(
    "Belt jammed, cleared | Belt off track - realigned | belt slipping, adj | Belt torn, repaired"
)
MOTOR = _("Motor tripped, reset | mtr overload trip | Motor will not start - repaired")
VALVE = _("Valve leaking, replaced | Low pressure - changed valve | valve broken, chg")
COOLER = _("Oil cooler blocked, cleaned | Oil cooler overheating | oil cooler fouled - blown out")
FILLING_VALVE = _(
    "Filling valve leaking, replaced | Filling valve dripping - changed | "
    "Replaced filling valve, leak | chg filling vlv, leaks"
)
SENSOR = _(
    "Level sensor false reading, cleaned | level sensor faulty - replaced | "
    "Level sensor fault, reset"
)
GEARBOX = _("Gearbox seized, replaced | gearbox noisy - repaired")
HEAD = _(
    "Capping head jammed, replaced | Capping head worn - changed | Replaced capping head | "
    "chg capping head, jams"
)
NOZZLE = _("Glue nozzle blocked, cleaned | glue nozzle clogged | Replaced glue nozzle, blocked")
PHOTOCELL = _(
    "Photocell fault, cleaned | photocell faulty again - adj | "
    "Photocell not detecting, reset | Photocell dirty, wiped | photocell fault"
)
BURNER = _("Burner tripped, reset | burner will not start - cleaned | Burner fault, repaired")
TUBES = _("Tube leaking, welded | leak on tubes - repaired")
GRIPPER = _(
    "Gripper jammed, freed | gripper stuck - adj | Gripper jam, repaired | Gripper loose, tightened"
)
CYLINDER = _("Cyl leaking, replaced | Air leak on cylinder - repaired")
ELEMENT = _(
    "Heating element burnt out, replaced | heating element tripped | Changed heating element"
)
