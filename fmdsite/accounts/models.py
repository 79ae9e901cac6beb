"""Who belongs to which plant, and as what."""

import datetime
import hashlib
import secrets
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Role(models.IntegerChoices):
    """Each role can do all that the lower ones can."""

    VIEWER = 1, _("Viewer")
    EDITOR = 2, _("Editor")
    ADMINISTRATOR = 3, _("Administrator")


class Membership(models.Model):
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        related_name="memberships",
        verbose_name=_("Person"),
    )
    plant = models.ForeignKey("equipment.Plant", models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role.choices)

    class Meta:
        verbose_name = _("member of the team")
        verbose_name_plural = _("members of the team")
        constraints = [models.UniqueConstraint(fields=["user", "plant"], name="one_role_a_plant")]

    def __str__(self) -> str:
        return str(self.user)


class Pass(models.Model):
    """A random secret that gives a role in a plant. It is shown once: only its hash is stored."""

    plant = models.ForeignKey("equipment.Plant", models.CASCADE, related_name="%(class)ss")
    issuer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="%(class)ss")
    name = models.CharField(_("name"), max_length=100)
    role = models.PositiveSmallIntegerField(_("role"), choices=Role.choices)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def issue(self) -> str:
        """Save it, and return its secret."""
        secret = secrets.token_urlsafe(32)
        self.digest = _digest(secret)
        self.save()
        return secret

    @classmethod
    def opened_by(cls, secret: str) -> Self | None:
        found = cls._default_manager.filter(digest=_digest(secret), issuer__is_active=True)
        return found.select_related("plant", "issuer").first()


def _digest(secret: str) -> str:
    """A fast hash is enough for 256 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Invitation(Pass):
    """It serves once."""

    class Meta:
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")

    @property
    def expires(self) -> datetime.datetime:
        return self.created + datetime.timedelta(days=7)

    @property
    def expired(self) -> bool:
        return self.expires <= timezone.now()


class ApiToken(Pass):
    """It acts for its issuer, and never has more than their present role."""

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")


class SharedKey(models.Model):
    """The secret key of the machines that share a PostgreSQL database. One row."""

    value = models.CharField(max_length=100)

    def __str__(self) -> str:
        return "secret key"


class AnswerPart(models.Model):
    """A piece of the file, or of the page, that a job made for someone. It goes with its job."""

    job = models.ForeignKey("django_tasks_database.DBTaskResult", models.CASCADE, related_name="+")
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.job_id}/{self.pk}"
