"""Pieces of text that several commands print."""

import errno

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmdsite.display import number

MOST_LINES = 20  # of a list, without --full


def labelled(label: object, text: object) -> str:
    """French puts a space before the colon."""
    return _("%(label)s: %(text)s") % {"label": label, "text": text}


def cause_of(error: OSError) -> str:
    """Python gives the system's own words in English."""
    usual = {
        errno.ENOENT: _("No such file or directory"),
        errno.EACCES: _("Permission denied"),
        errno.EISDIR: _("Is a directory"),
        errno.ENOSPC: _("No space left on device"),
    }
    return usual.get(error.errno or 0, error.strerror or str(error))


def cannot_open(path: object, error: OSError) -> str:
    return _("%(file)s cannot be opened: %(cause)s.") % {"file": path, "cause": cause_of(error)}


def lines_left_out(count: int) -> str:
    """Empty if none is."""
    if count <= 0:
        return ""
    return ngettext(
        "… and %(count)s more line. --full prints everything.",
        "… and %(count)s more lines. --full prints everything.",
        count,
    ) % {"count": number(count)}
