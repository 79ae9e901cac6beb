"""What to do by default with the machines of each ABC zone."""

from django.utils.translation import gettext as _

from analysis.studies.pareto import Pareto


def zone_strategies(ranking: Pareto) -> list[tuple[str, str]]:
    """For the zones that a ranking of machines by their failures has. Others get none."""
    if ranking.by != "equipment" or ranking.all_work or len(ranking.items) < 2:
        return []
    strategies = {
        "A": _(
            "Act here first. Find and remove the causes, monitor the condition, and keep the "
            "spare parts in stock. Replace at a fixed interval only what is shown to wear."
        ),
        "B": _(
            "Keep up inspections and lubrication, and prepare the usual repairs. Study a machine "
            "when its failures repeat."
        ),
        "C": _(
            "Repair on failure, with basic care. Keep statutory checks, and the tasks of any "
            "machine whose failure would harm people, the environment or production."
        ),
    }
    zones = set(ranking.items.loc[ranking.items["share"] > 0, "zone"])
    return [(zone, text) for zone, text in strategies.items() if zone in zones]
