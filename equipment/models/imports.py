"""The files that rows came from."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from equipment.models.plant import Plant


class ImportBatch(models.Model):
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="batches")
    file_name = models.CharField(_("file"), max_length=255)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.file_name
