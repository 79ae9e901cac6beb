"""Equipment, as a tree, and its meter."""

from collections import defaultdict
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment._grades import Criticality
from equipment.columns import label_key
from equipment.models.fields import PlantTimeField, amount, not_negative, plausible
from equipment.models.plant import Plant


class Clock(models.TextChoices):
    """What a machine's lives are measured with."""

    AUTOMATIC = "", _("The best that the history allows")
    CALENDAR = "calendar", _("Calendar time")
    WORKING = "working", _("The plant's working calendar")
    METER = "meter", _("Its meter")
    GIVEN = "given", _("The TBF column, as given")


class Unit(models.TextChoices):
    HOURS = "h", _("hours")
    DAYS = "d", _("days")
    MINUTES = "min", _("minutes")


_METER_UNITS = [
    ("h", _("hours")),
    ("km", _("kilometres")),
    ("mi", _("miles")),
    ("cycles", _("cycles")),
]


class Equipment(models.Model):
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="equipment")
    code = models.CharField(_("code"), max_length=200)
    # `label_key(code)`: P-101 and p-101 are one machine. Bulk writes must set it themselves.
    key = models.TextField(editable=False)
    name = models.CharField(_("name"), max_length=200, blank=True)
    family = models.CharField(
        _("family"),
        max_length=200,
        blank=True,
        help_text=_("Like machines, such as centrifugal pumps, which can be studied together."),
    )
    parent = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="children",
        verbose_name=_("part of"),
    )
    commissioned = models.DateField(_("commissioned on"), null=True, blank=True)
    retired = models.DateField(_("retired on"), null=True, blank=True)
    corrective_cost = amount(_("cost of a failure"), _("Lost production included."))
    preventive_cost = amount(_("cost of a planned job"))
    overhaul_cost = amount(_("cost of an overhaul"))
    corrective_time = amount(_("downtime for a failure (h)"))
    preventive_time = amount(_("downtime for a planned job (h)"))
    clock = models.CharField(
        _("measure lives with"), max_length=10, choices=Clock.choices, blank=True
    )
    # Durations are stored in hours whatever this is.
    unit = models.CharField(_("show lives in"), max_length=3, choices=Unit.choices, default="h")
    meter_unit = models.CharField(
        _("its meter counts"),
        max_length=6,
        choices=_METER_UNITS,
        default="h",
        help_text=_("Lives and intervals follow it. Changing it converts no reading."),
    )
    tbf_unit = models.CharField(
        _("its TBF values are in"),
        max_length=6,
        choices=_METER_UNITS,
        default="h",
        help_text=_("If its lives are given as a list."),
    )
    # A decided interval is stored in hours. This is the use in an hour when it was decided, so
    # that it stays the same number of kilometres, miles or cycles. None: it was decided in time.
    decided_rate = models.FloatField(null=True, editable=False)

    # The machine's file: see `equipment._machine_file`.
    maker = models.CharField(_("maker"), max_length=200, blank=True)
    model = models.CharField(pgettext_lazy("of a machine", "model"), max_length=200, blank=True)
    serial_number = models.CharField(_("serial number"), max_length=200, blank=True)
    safety_criticality = models.CharField(
        _("criticality for safety"), max_length=6, choices=Criticality.choices, blank=True
    )
    environment_criticality = models.CharField(
        _("criticality for the environment"), max_length=6, choices=Criticality.choices, blank=True
    )
    production_criticality = models.CharField(
        _("criticality for production"), max_length=6, choices=Criticality.choices, blank=True
    )
    characteristics = models.TextField(
        _("characteristics"), blank=True, help_text=_("One a line, such as “Power: 15 kW”.")
    )
    special_tools = models.TextField(_("special tools"), blank=True, help_text=_("One a line."))
    spare_parts = models.TextField(
        _("spare parts"), blank=True, help_text=_("One a line, with its reference and quantity.")
    )
    modifications = models.TextField(
        _("modifications"),
        blank=True,
        help_text=_("One a line, after its date: “2024-03-18 Mechanical seal fitted”."),
    )

    class Meta:
        ordering = ["code"]
        verbose_name = _("equipment")
        verbose_name_plural = _("equipment items")
        constraints = [models.UniqueConstraint(fields=["plant", "key"], name="one_code_a_plant")]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}" if self.name else self.code

    def save(self, *args: Any, **options: Any) -> None:
        self.key = label_key(self.code)
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("equipment_page", args=[self.plant_id, self.pk])

    def clean(self) -> None:
        errors: dict[str, Any] = {}
        plant_id = getattr(self, "plant_id", None)
        others = Equipment.objects.filter(plant_id=plant_id or 0).exclude(pk=self.pk)
        if twin := others.filter(key=label_key(self.code)).first():
            errors["code"] = _("%(code)s already exists. Choose another code.") % {
                "code": twin.code
            }
        if self.commissioned and self.retired and self.retired < self.commissioned:
            errors["retired"] = _("The end is before the start. Check both dates.")
        if self.parent and self.parent.plant_id != plant_id:
            errors["parent"] = _("Choose equipment of the same plant.")
        elif self.parent and self.pk and self.parent.pk in self.subtree_ids():
            errors["parent"] = _("A machine cannot be part of itself or of one of its own parts.")
        if errors:
            raise ValidationError(errors)

    def subtree_ids(self) -> list[int]:
        """The id of this equipment, then those of everything under it."""
        children = defaultdict(list)
        parts = Equipment.objects.filter(plant_id=self.plant_id, parent__isnull=False)
        for pk, parent in parts.order_by().values_list("pk", "parent"):
            children[parent].append(pk)
        found = [self.pk]
        for pk in found:
            found += [child for child in children.pop(pk, []) if child != self.pk]
        return found

    def ancestors(self) -> list["Equipment"]:
        """From the top of the tree down to this equipment's parent."""
        line: list[Equipment] = []
        above = self.parent
        while above and above not in line:
            line.insert(0, above)
            above = above.parent
        return line


class MeterReading(models.Model):
    """A reading in its machine's `meter_unit`, taken apart from any intervention."""

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="readings")
    taken = PlantTimeField(_("date"))
    value = models.FloatField(_("meter reading"), validators=[plausible, not_negative])
    batch = models.ForeignKey(
        "equipment.ImportBatch", models.SET_NULL, null=True, blank=True, related_name="readings"
    )

    class Meta:
        verbose_name = _("meter reading")
        verbose_name_plural = _("meter readings")
        constraints = [
            models.UniqueConstraint(fields=["equipment", "taken"], name="one_reading_at_a_time")
        ]

    def __str__(self) -> str:
        return f"{self.equipment_id} {self.taken}: {self.value}"
