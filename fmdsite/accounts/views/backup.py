"""Downloading a backup. It holds every plant, so it is for the server's administrators alone."""

import logging
import tempfile

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import path
from django.utils import timezone

from fmdsite.backups.archive import write_backup
from fmdsite.downloads import file_response

logger = logging.getLogger(__name__)


def backup(request: HttpRequest) -> HttpResponseBase:
    if not request.user.is_superuser:
        raise PermissionDenied
    if request.method != "POST":
        return render(request, "accounts/backup.html")
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_backup(file)
    logger.info("%s downloaded a backup", request.user)
    return file_response(file, f"fmd-backup-{timezone.now():%Y-%m-%d}", "zip")


urlpatterns = [path("backup/", backup, name="backup")]
