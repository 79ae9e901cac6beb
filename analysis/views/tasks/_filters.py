"""Which of the plan's tasks a page shows. The choice lives in its URL."""

from collections.abc import Callable, Iterable

from django import forms
from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from analysis.models.task import Origin
from analysis.studies.tasks import PlannedTask, TaskPlan
from equipment._criticality import criticality_choices, most_critical_first
from equipment.columns import label_key
from equipment.models import Plant
from fmdsite.caching import Topic, plant_stamp, remembered

Choices = list[tuple[str, str]]
_MOST_LINES = 500


class TaskFilter(forms.Form):
    """A choice that is no longer offered is shown with its error, and ignored."""

    q = forms.CharField(label=_("Machine or task"), required=False)
    line = forms.ChoiceField(label=_("Line"), required=False)
    family = forms.ChoiceField(label=_("Family"), required=False)
    trade = forms.ChoiceField(label=_("Trade"), required=False)
    origin = forms.ChoiceField(label=_("Origin"), required=False)
    late = forms.BooleanField(label=_("Late only"), required=False)
    order = forms.ChoiceField(label=_("Sort by"), required=False)

    def __init__(self, query: QueryDict, plant: Plant, plan: TaskPlan) -> None:
        super().__init__(query, auto_id="filter_%s")
        self.plant, self.plan = plant, plan
        stamp = plant_stamp(plant, Topic.EQUIPMENT)
        lines, families = remembered(plant, "lines and families", stamp, lambda: _groups(plant))
        self._offer("line", lines)
        self._offer("family", families)
        self._offer("trade", [(trade, trade) for trade in plan.trades])
        self._offer("origin", [(origin.value, str(origin.label)) for origin in Origin])
        self._offer("order", criticality_choices(plant), _("Equipment"))
        self.is_valid()
        self.asked = {name: value for name, value in self.cleaned_data.items() if value}

    def _offer(self, name: str, choices: Choices, blank: object = _("All")) -> None:
        field = self.fields[name]
        field.choices = [("", blank), *choices]  # type: ignore[attr-defined]
        if not choices:
            field.widget = forms.HiddenInput()

    @property
    def query(self) -> str:
        """To carry the choice to another page."""
        return urlencode(self.asked)

    def chosen(self) -> TaskPlan:
        if not self.asked:
            return self.plan
        tests = list(self._tests())
        tasks = [one for one in self.plan.tasks if all(test(one) for test in tests)]
        if order := self.asked.get("order"):
            tasks = most_critical_first(tasks, lambda task: task.machine, self.plant, order)
        return self.plan.only(tasks)

    def _tests(self) -> Iterable[Callable[[PlannedTask], bool]]:
        asked, equipment = self.asked, self.plant.equipment
        if "line" in asked:
            line = equipment.filter(pk=asked["line"]).first()
            on_line = set(line.subtree_ids() if line else ())
            yield lambda task: task.machine in on_line
        if "family" in asked:
            like = set(equipment.filter(family=asked["family"]).values_list("pk", flat=True))
            yield lambda task: task.machine in like
        if "trade" in asked:
            yield lambda task: task.trade == asked["trade"]
        if "origin" in asked:
            yield lambda task: task.origin == asked["origin"]
        if "late" in asked:
            yield lambda task: task.standing.late > 0
        if "q" in asked:
            key = label_key(asked["q"])
            yield lambda task: key in label_key(task.code + task.name + task.component + task.task)


def _groups(plant: Plant) -> tuple[Choices, Choices]:
    lines = plant.equipment.filter(children__isnull=False).distinct()[:_MOST_LINES]
    families = plant.equipment.exclude(family="").order_by("family").values_list("family", "family")
    return [(str(line.pk), str(line)) for line in lines], list(families.distinct())
