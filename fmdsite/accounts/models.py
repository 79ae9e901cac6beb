"""Who belongs to which plant, and as what."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.IntegerChoices):
    """Each role can do all that the lower ones can."""

    VIEWER = 1, _("Viewer")
    EDITOR = 2, _("Editor")
    ADMINISTRATOR = 3, _("Administrator")


class Membership(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    plant = models.ForeignKey("equipment.Plant", models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role.choices)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "plant"], name="one_role_a_plant")]

    def __str__(self) -> str:
        return f"{self.user}, {self.plant}"
