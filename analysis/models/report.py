"""Saved reports, their frozen versions, and the links and remarks around them."""

import secrets

from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from equipment.models import Plant

DETAILED, MOST_DETAILED = 3, 20


class Letterhead(models.Model):
    """What heads a plant's reports. The logo is a PNG."""

    plant = models.OneToOneField(Plant, models.CASCADE, related_name="letterhead")
    company = models.CharField(_("company's name"), max_length=200, blank=True)
    logo = models.BinaryField(default=b"")

    class Meta:
        verbose_name = _("letterhead")
        verbose_name_plural = _("letterheads")

    def __str__(self) -> str:
        return self.company


class Report(models.Model):
    """What to write. With no `codes` and no `family`, it is about the whole plant."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="reports")
    title = models.CharField(
        _("title"), max_length=200, blank=True, help_text=_("Leave it empty for a standard one.")
    )
    language = models.CharField(_("language"), max_length=10, choices=settings.LANGUAGES)
    since = models.DateField(_("From"), null=True, blank=True)
    until = models.DateField(_("To"), null=True, blank=True)
    # Codes, not keys: deleting a machine must not turn its report into the whole plant's.
    codes = models.JSONField(default=list, blank=True)
    family = models.CharField(_("family"), max_length=200, blank=True)
    sections = models.JSONField(default=list, blank=True)
    detailed = models.PositiveSmallIntegerField(
        _("machines shown in detail"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(MOST_DETAILED)],
        help_text=_(
            "Leave it empty to chart only those that wear or are getting worse. A number charts "
            "that many of the worst."
        ),
    )
    comment = models.TextField(
        _("your comments"),
        max_length=20_000,
        blank=True,
        help_text=_("They are printed in the report, after the analyses."),
    )

    class Meta:
        verbose_name = _("report")
        verbose_name_plural = _("reports")

    def __str__(self) -> str:
        return (
            self.title or (self.pk and self.versions.values_list("title", flat=True).first()) or ""
        )

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.plant_id, self.pk])


class Version(models.Model):
    """Written once, never changed. `snapshot` is the JSON of `analysis.reports.snapshot`."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    title = models.TextField()
    subtitle = models.TextField()
    author = models.TextField()
    made = models.DateTimeField(default=timezone.now)
    snapshot = models.TextField()

    class Meta:
        ordering = ["-number"]
        verbose_name = _("report version")
        verbose_name_plural = _("report versions")
        constraints = [
            models.UniqueConstraint(fields=["report", "number"], name="one_version_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.title} ({self.number})"

    def get_absolute_url(self) -> str:
        return reverse("report_version", args=[self.report.plant_id, self.report_id, self.number])


def new_token() -> str:
    return secrets.token_urlsafe(32)


class ShareLink(models.Model):
    """Opens one version to whoever holds the token."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="links")
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    recipient = models.CharField(_("for whom"), max_length=200, blank=True)
    author = models.TextField()
    made = models.DateTimeField(default=timezone.now)
    expires = models.DateTimeField(null=True, blank=True)
    revoked = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-made"]
        verbose_name = _("share link")
        verbose_name_plural = _("share links")

    def __str__(self) -> str:
        return f"{self.recipient} {self.made:%Y-%m-%d}"

    def get_absolute_url(self) -> str:
        return reverse("shared_report", args=[self.token])

    @property
    def is_open(self) -> bool:
        return self.revoked is None and (self.expires is None or timezone.now() < self.expires)


class Remark(models.Model):
    """A colleague's comment on a version. It stays in the application, out of the files."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="remarks")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    author = models.TextField()
    made = models.DateTimeField(default=timezone.now)
    text = models.TextField(_("Add a comment"), max_length=5000)

    class Meta:
        ordering = ["made"]
        verbose_name = _("comment on a report")
        verbose_name_plural = _("comments on reports")

    def __str__(self) -> str:
        return f"{self.author}: {self.text[:60]}"
