"""What a plant's pages say of its watched folder."""

from django import template

from equipment._watching.taking import waiting_files
from equipment.models import Plant
from equipment.models._watched import WatchedFolder

register = template.Library()

_MOST_LISTED = 20


def _state_of(context: template.Context, plant: Plant) -> dict[str, object]:
    folder = WatchedFolder.objects.filter(plant=plant).exclude(path="").first()
    state = {name: context.get(name) for name in ("can_edit", "user")} | {"plant": plant}
    if folder is None:
        return state
    waiting = waiting_files(plant)
    return state | {"folder": folder, "waiting": waiting[:_MOST_LISTED], "files": waiting.count()}


@register.inclusion_tag("equipment/imports/folder_notice.html", takes_context=True)
def folder_notice(context: template.Context, plant: Plant) -> dict[str, object]:
    """One line, for pages whose figures may be out of date."""
    return _state_of(context, plant)


@register.inclusion_tag("equipment/imports/folder_state.html", takes_context=True)
def folder_state(context: template.Context, plant: Plant) -> dict[str, object]:
    return _state_of(context, plant)
