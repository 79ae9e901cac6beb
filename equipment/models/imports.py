"""Imports: their files, what they changed, and what the next one must remember."""

from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment.models.plant import Plant

_PART_BYTES = 4_000_000


class Content(models.TextChoices):
    HISTORY = "history", _("A history of interventions, or a list of TBF and TTR")
    EQUIPMENT = "equipment", _("A list of equipment")
    METERS = "meters", _("Meter readings")


class ImportBatch(models.Model):
    """One file, from its upload on. Its rows exist only while it is `STORED`."""

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("import", "To confirm")
        STORED = "stored", pgettext_lazy("import", "Imported")
        UNDONE = "undone", pgettext_lazy("import", "Undone")

    class Overlap(models.TextChoices):
        """What becomes of the file's rows that the plant already knows."""

        MERGE = "merge", _("Update them, but keep what was corrected or deleted by hand")
        OVERWRITE = "overwrite", _("Update them, even over what was corrected or deleted by hand")
        ADD = "add", _("They only look alike: add every row of the file")

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="batches")
    file_name = models.CharField(_("file"), max_length=255)
    size = models.PositiveIntegerField(default=0)  # bytes; 0 if the rows came with no file
    created = models.DateTimeField(auto_now_add=True)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    state = models.CharField(max_length=10, choices=State.choices, default=State.DRAFT)
    content = models.CharField(max_length=10, choices=Content.choices, blank=True)
    options = models.TextField(default="{}")  # `importing.Options`, as JSON
    overlap = models.CharField(max_length=10, choices=Overlap.choices, default=Overlap.MERGE)
    # Whether `options` began as those of an earlier file; None until that has been looked up.
    recalled = models.BooleanField(null=True)
    # The job that reads or stores a large file. Its result is the preview.
    job = models.CharField(max_length=64, blank=True)
    counts = models.JSONField(default=dict, blank=True)
    # The imports that had already brought some of this one's rows.
    relies_on = models.ManyToManyField("self", symmetrical=False, related_name="relied_on_by")

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("import")
        verbose_name_plural = _("imports")

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import_page", args=[self.plant_id, self.pk])

    def keep_file(self, data: bytes) -> None:
        for at in range(0, len(data), _PART_BYTES):
            self.parts.create(data=data[at : at + _PART_BYTES])
        self.size = len(data)
        self.save(update_fields=["size"])

    def file(self) -> bytes:
        return b"".join(self.parts.order_by("pk").values_list("data", flat=True).iterator(1))


class FilePart(models.Model):
    """Files are kept in the database, which is all that several servers share."""

    batch = models.ForeignKey(ImportBatch, models.CASCADE, related_name="parts")
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.batch_id}/{self.pk}"


class RowChange(models.Model):
    """The fields of one row before and after an import. `before` is None for a new equipment."""

    batch = models.ForeignKey(ImportBatch, models.CASCADE, related_name="changes")
    table = models.CharField(max_length=20)  # the model's name, in lower case
    row_id = models.BigIntegerField()
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(encoder=DjangoJSONEncoder)

    def __str__(self) -> str:
        return f"{self.table} {self.row_id}"


class DeletedRow(models.Model):
    """An imported intervention that was deleted by hand: the next export must not bring it back."""

    batch = models.ForeignKey(ImportBatch, models.CASCADE, related_name="deleted_rows")
    values: Any = models.JSONField(encoder=DjangoJSONEncoder)  # `Intervention.as_imported()`

    def __str__(self) -> str:
        return f"{self.values['equipment']} {self.values['start']}"


class ImportProfile(models.Model):
    """How the last file with these headings was read."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="import_profiles")
    signature = models.TextField()
    content = models.CharField(max_length=10, choices=Content.choices)
    options = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["plant", "signature"], name="one_profile_a_layout")
        ]

    def __str__(self) -> str:
        return self.signature
