"""The finer kind and the maintenance level of each row."""

from collections.abc import Callable

import numpy as np
from django.utils.translation import gettext as _

from equipment._grades import FinerKind, suits
from equipment.importing.fields import Fields
from equipment.importing.vocabulary._grades import finer_kind_of, level_of
from equipment.kinds import Kind


def work_details(fields: Fields, kinds: np.ndarray) -> dict[str, np.ndarray]:
    message = _("A maintenance level goes from 1 to 5.")
    levels = _decoded(fields, "maintenance_level", level_of, message)
    return {"maintenance_level": levels, "finer_kind": _finer_kinds(fields, kinds)}


def _decoded(fields: Fields, role: str, decode: Callable[[str], str], message: str) -> np.ndarray:
    codes = fields.text_cells(role).map(decode)
    if fields.has(role):
        fields.discard((codes == "") & ~fields.blank(role), fields.heading(role), message)
    return codes


def _finer_kinds(fields: Fields, kinds: np.ndarray) -> np.ndarray:
    """From their own column, or else from the words of the type of work."""
    message = _("Write one of these: %(codes)s.") % {"codes": ", ".join(map(str, FinerKind.labels))}
    stated = _decoded(fields, "finer_kind", finer_kind_of, message)
    finer = np.where(stated == "", fields.text_cells("kind").map(finer_kind_of), stated)
    unsuited = np.zeros(len(finer), dtype=bool)
    for code in set(finer) - {""}:
        suited = [kind for kind in Kind.values if suits(code, kind)]
        unsuited |= (finer == code) & ~np.isin(kinds, suited)
    message = _("This does not go with the row's type of work.")
    fields.discard(unsuited & (stated != ""), fields.heading("finer_kind"), message)
    return np.where(unsuited, "", finer)
