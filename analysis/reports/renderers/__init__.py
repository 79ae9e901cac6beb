"""The four forms of a report. Each renderer reads a snapshot and nothing else."""

import importlib
from dataclasses import dataclass

from django.utils import translation

from analysis.reports.snapshot import Snapshot

_OFFICE = "application/vnd.openxmlformats-officedocument"


@dataclass(frozen=True)
class Form:
    """`module` is imported on first use, since each needs a large library."""

    label: str
    module: str
    content_type: str

    def render(self, snapshot: Snapshot) -> bytes:
        with translation.override(snapshot.language):
            return importlib.import_module(f"{__name__}.{self.module}").render(snapshot)


FORMS = {
    "html": Form("HTML", "html", "text/html; charset=utf-8"),
    "pdf": Form("PDF", "pdf", "application/pdf"),
    "docx": Form("Word", "word", f"{_OFFICE}.wordprocessingml.document"),
    "xlsx": Form("Excel", "excel", f"{_OFFICE}.spreadsheetml.sheet"),
}
