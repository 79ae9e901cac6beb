"""Downloading a backup. It holds every plant, so it is for the server's administrators alone."""

import logging
import tempfile

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _

from fmdsite._later import can_wait, waiting_page
from fmdsite.backups.archive import BackupError, write_backup
from fmdsite.downloads import file_response

logger = logging.getLogger(__name__)

_MOST_BYTES = 100 * 1024**2


def backup(request: HttpRequest) -> HttpResponseBase:
    if not request.user.is_superuser:
        raise PermissionDenied
    if request.method != "POST":
        return render(request, "accounts/backup.html")
    if can_wait(request) and _is_long():
        return waiting_page(request, _("Backup"))
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        write_backup(file)
    except BackupError as error:
        file.close()
        messages.error(request, str(error))
        return redirect("backup")
    logger.info("%s downloaded a backup", request.user)
    return file_response(file, f"fmd-backup-{timezone.now():%Y-%m-%d}", "zip")


def _is_long() -> bool:
    """From PostgreSQL, a whole database is first built for it."""
    if connection.vendor != "sqlite":
        return True
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT (page_count - freelist_count) * page_size"
            " FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
        )
        return cursor.fetchone()[0] > _MOST_BYTES


urlpatterns = [path("backup/", backup, name="backup")]
