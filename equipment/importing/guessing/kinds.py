"""Which columns hold the type of work and the status, under whatever heading."""

from equipment.importing.cells import as_text
from equipment.importing.guessing._kind_bids import site_codes, ticked_kinds
from equipment.importing.guessing._labels import LABEL_ROLES, ask_for_orders, choose_labels
from equipment.importing.guessing._profiles import Profiles
from equipment.importing.guessing.mapping import Mapping
from equipment.importing.guessing.scores import repeats
from equipment.importing.vocabulary._clues import hinted_kind
from equipment.importing.vocabulary.headings import understand

__all__ = ["settle_kinds", "ticked_kinds"]


def settle_kinds(mapping: Mapping) -> None:
    """They are chosen together with the machine, since one column could be either."""
    profiles = Profiles(mapping)
    _free_misnamed_codes(profiles)
    choose_labels(profiles, LABEL_ROLES)
    ask_for_orders(profiles)


def _free_misnamed_codes(profiles: Profiles) -> None:
    """A bare "Type" or "Class" is the machine's if it goes with the machine, else the job's."""
    mapping = profiles.mapping
    orders = profiles.of("work_order") if mapping.is_guessed("work_order") else None
    if orders and (orders.share(r".*\d.*") < 0.5 or site_codes(orders)) and repeats(orders.cells):
        del mapping.roles["work_order"]
    if not mapping.has("equipment"):
        return
    machines = mapping.cells("equipment")
    bare = [
        role
        for role in ("family", "kind")
        if mapping.has(role) and mapping.is_guessed(role)
        if len(understand(mapping.heading(role)).notions) == 1
    ]
    if "family" in bare and (
        not machines.determines(mapping.cells("family"))
        or site_codes(profiles[mapping.heading("family")])
    ):
        del mapping.roles["family"]
    if "kind" in bare and mapping.is_open("family") and machines.determines(mapping.cells("kind")):
        types = mapping.cells("kind")
        named = types.share(lambda value: len(text := as_text(value)) > 4 and not hinted_kind(text))
        if (
            named > 0.7
            and len(types.values) > 1
            and len(machines.codes) >= 3 * len(machines.values)
        ):
            mapping.assume("family", mapping.roles.pop("kind")[0])
