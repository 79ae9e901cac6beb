"""The folder in which a plant's CMMS drops its exports, and the files met there."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models.imports import ImportBatch
from equipment.models.plant import Plant


class WatchedFolder(models.Model):
    plant = models.OneToOneField(Plant, models.CASCADE, related_name="watched_folder")
    path = models.CharField(
        _("folder"),
        max_length=1000,
        blank=True,
        help_text=_(
            "Its whole path, as the server sees it, such as D:\\Exports. Leave it empty to stop."
        ),
    )
    names = models.CharField(
        _("only files named"),
        max_length=200,
        blank=True,
        help_text=_("Such as orders*.xlsx, where * stands for anything. Empty: every file."),
    )
    language = models.CharField(
        _("language of the review"), max_length=10, choices=settings.LANGUAGES
    )
    unreachable = models.BooleanField(default=False, editable=False)

    def __str__(self) -> str:
        return self.path


class WatchedFile(models.Model):
    """The last version of a file that was met. It has a `batch` if it waits or brought rows."""

    class Reason(models.TextChoices):
        """Why it was not imported."""

        UNKNOWN = "unknown", _("No file with these headings has been imported yet.")
        QUESTION = "question", _("It raises a question that only you can answer.")
        DOUBT = "doubt", _("Its totals look doubtful, or many of its rows are rejected.")
        STRANGERS = "strangers", _("Most of its machines are unknown to this plant.")
        CUT_SHORT = "cut_short", _("It stops in the middle of a line, so it may be incomplete.")
        UNREADABLE = "unreadable", _("It cannot be read.")
        TOO_LARGE = "too_large", _("It is too large to be imported. Export a shorter period.")

    folder = models.ForeignKey(WatchedFolder, models.CASCADE, related_name="files")
    name = models.TextField()
    version = models.CharField(max_length=64)  # its size and its time of change
    digest = models.CharField(max_length=64, blank=True)
    batch = models.ForeignKey(ImportBatch, models.SET_NULL, null=True, blank=True, related_name="+")
    reason = models.CharField(max_length=10, choices=Reason.choices, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["folder", "name"], name="one_file_a_name")]

    def __str__(self) -> str:
        return self.name
