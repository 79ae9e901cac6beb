"""The documents and photos of a machine's file."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from equipment.models.equipment import Equipment

LARGEST_FILE_MB = 25


class DocumentKind(models.TextChoices):
    DRAWING = "drawing", pgettext_lazy("document", "Drawing")
    MANUAL = "manual", pgettext_lazy("document", "Manual")
    TROUBLESHOOTING = "troubleshooting", pgettext_lazy("document", "Troubleshooting")
    LUBRICATION = "lubrication", pgettext_lazy("document", "Lubrication")
    INSTRUCTIONS = "instructions", pgettext_lazy("document", "Job instructions")
    INCIDENT = "incident", pgettext_lazy("document", "Incident report")
    PHOTO = "photo", pgettext_lazy("document", "Photo of the machine")
    OTHER = "other", pgettext_lazy("document", "Other")


class Document(models.Model):
    """A photo is stored as a JPEG of our own making, and the latest heads the file."""

    follows_merged_equipment = True

    equipment = models.ForeignKey(
        Equipment, models.CASCADE, related_name="documents", verbose_name=_("equipment")
    )
    kind = models.CharField(_("kind of document"), max_length=15, choices=DocumentKind.choices)
    name = models.CharField(_("file"), max_length=200)
    size = models.PositiveIntegerField(editable=False)  # bytes
    added = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("document")
        verbose_name_plural = _("documents")

    def __str__(self) -> str:
        return self.name

    def file(self) -> bytes:
        return bytes(DocumentData.objects.get(document=self).data)


class DocumentData(models.Model):
    """Apart from its document, so that no list, merge or deletion loads the bytes."""

    document = models.OneToOneField(Document, models.CASCADE, primary_key=True, related_name="+")
    data = models.BinaryField()

    def __str__(self) -> str:
        return str(self.document_id)
