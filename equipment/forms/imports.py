"""The two forms of an import: the file, and all that can be corrected in how it was read."""

import dataclasses
import hashlib
from collections import defaultdict
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from equipment.forms._import_fields import MEANINGS, Edit, choice_field
from equipment.forms._import_questions import Questions
from equipment.forms._import_sentence import Sentence, with_role
from equipment.importing import ROLES, Correction, Options, UnreadableFile
from equipment.importing.errors import check_bytes
from equipment.importing.options import KEEP, KIND_ALIASES
from equipment.importing.roles import (
    EQUIPMENT_ROLES,
    HISTORY_ROLES,
    METER_ROLES,
    UNIT_NAMES,
    _units_of,
)
from equipment.models import Content, ImportBatch
from equipment.storing.preview import Preview

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_ROLES_OF = {"history": HISTORY_ROLES, "equipment": EQUIPMENT_ROLES, "meters": METER_ROLES}
_AUTOMATIC = ("", _("As the file suggests"))
_SETTINGS: dict[str, tuple["StrOrPromise", list[tuple[str, "StrOrPromise"]]]] = {
    "dates": (
        _("Order of dates"),
        [("dmy", _("Day first")), ("mdy", _("Month first")), ("ymd", _("Year first"))],
    ),
    "swapped_dates": (
        _("Days that Excel took for months"),
        [("swap", _("Swap them back")), (KEEP, _("Leave them as they are"))],
    ),
    "decimal": (_("Decimal mark"), [(",", _("Comma: 1,5")), (".", _("Point: 1.5"))]),
    "unit": (_("Durations with no unit"), [(unit, UNIT_NAMES[unit]) for unit in ("h", "min", "d")]),
    "repeats": (
        _("Rows that repeat an intervention"),
        [("fold", _("Count it once")), (KEEP, _("Keep these rows"))],
    ),
    "zero_downtime": (_("Failures with a downtime of 0"), MEANINGS["statuses"][:2]),
    "blank_equipment": (
        _("Rows with no equipment"),
        [("above", _("Take the equipment above")), ("reject", _("Reject them"))],
    ),
    "blank_dates": (
        _("Rows with no date"),
        [("above", _("Take the date above")), ("reject", _("Reject them"))],
    ),
    "placeholders": (
        _("Rows whose equipment is 0 or “unknown”"),
        [("reject", _("Reject them")), (KEEP, _("Keep these rows"))],
    ),
    "cells": (
        _("Numbers under each month or machine"),
        [
            ("downtime", _("Downtime")),
            ("failures", _("Failures")),
            ("cost", _("Cost")),
            ("no", _("None of these")),
        ],
    ),
    "encoding": (
        _("Alphabet of a text file"),
        [("utf-8", "Unicode (UTF-8)"), ("cp1252", _("Western European")), ("cp1256", _("Arabic"))],
    ),
}


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Choose a file"), required=False, allow_empty_file=True)
    pasted = forms.CharField(
        label=_("Cells copied from Excel, or a list of TBF values"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "wrap": "off"}),
    )
    equipment = forms.CharField(
        label=_("Equipment"),
        help_text=_("Only if the cells do not name it."),
        required=False,
        max_length=200,
    )

    def clean(self) -> dict[str, Any]:
        """Adds the `name` and the `data` of whichever was given."""
        given = self.cleaned_data
        if upload := given.get("file"):
            try:
                check_bytes(upload.size)
            except UnreadableFile as error:
                raise ValidationError(str(error)) from error
            return given | {"name": upload.name, "data": upload.read()}
        if given.get("pasted", "").strip():
            return given | {"name": str(_("Pasted cells")), "data": given["pasted"].encode()}
        raise ValidationError(_("Choose a file, or paste some cells."))


class PreviewForm(forms.Form):
    """Each field starts at what was understood; only those that are changed become options."""

    def __init__(self, data: Any, batch: ImportBatch, preview: Preview) -> None:
        # The fields are numbered, so they mean nothing if another tab has changed the reading.
        state = f"{batch.content} {batch.overlap} {batch.options}"
        self.version = hashlib.sha256(state.encode()).hexdigest()[:16]
        super().__init__(data if data and data.get("version") == self.version else None)
        self.batch, self.options = batch, Options.from_json(batch.options)
        self.edits: dict[str, Edit] = {}
        self.asked = Questions(preview, self._add)
        self.questions = [each.field for each in self.asked.all]
        self.columns = [self._column(each) for each in preview.get("columns", ())]
        self.codes = [self._code(each) for each in preview.get("codes", ())]
        self.problems = [self._problem(each) for each in preview.get("problems", ())]
        self.corrections = [self._correction(each) for each in self.options.corrections]
        self.settings = self._settings(preview)
        for name, label, choices in (
            ("content", _("The file holds"), Content.choices),
            ("overlap", _("Rows that the plant already has"), ImportBatch.Overlap.choices),
        ):
            self.fields[name] = choice_field(label, choices, getattr(batch, name))
        if preview.get("exact_duplicates"):
            label, initial = _("Drop the exact copies"), self.options.drop_duplicates
            box = forms.BooleanField(label=label, initial=initial, required=False)
            self.duplicates = self._setting("drop_duplicates", box)
        self.sentence = Sentence(batch.content, preview, self._add)
        self.code_table, self.other_codes = self.asked.code_table(self.codes)

    @property
    def has_settings(self) -> bool:
        return any(field.initial for field in self.settings)

    @property
    def problem_groups(self) -> list[list[dict[str, Any]]]:
        """By their reason: those that reject rows first, then the commonest."""
        groups = defaultdict(list)
        for problem in self.problems:
            groups[problem["rejects"], problem["column"], problem["message"]].append(problem)
        for own in groups.values():
            own[0].setdefault("alike", len(own))  # a preview that an earlier release made has none
        return sorted(groups.values(), key=lambda own: (not own[0]["rejects"], -own[0]["alike"]))

    def _add(self, field: forms.Field, edit: Edit, name: str = "") -> forms.BoundField:
        name = name or f"field_{len(self.fields)}"
        if not field.widget.use_fieldset:  # each of its buttons has a label of its own
            field.widget.attrs["aria-label"] = field.label
        self.fields[name], self.edits[name] = field, edit
        return self[name]

    def _column(self, column: dict[str, Any]) -> dict[str, Any]:
        heading, role = column["heading"], column["role"]

        def assign(options: Options, role: str) -> Options:
            return with_role(options, heading, role)

        roles = [(each, ROLES[each].label) for each in _ROLES_OF[self.batch.content]]
        fields = {
            "role_field": self._add(
                choice_field(heading, [("", _("Not used")), *roles], role), assign
            )
        }
        if names := _units_of(role):
            label = _("Unit of “%(heading)s”") % {"heading": heading}
            units = [*([] if column["unit"] else [_AUTOMATIC]), *names.items()]
            fields["unit_field"] = self._add(
                choice_field(label, units, column["unit"]), _entry("units", heading)
            )
        return column | fields

    def _code(self, code: dict[str, Any]) -> dict[str, Any]:
        meaning = KIND_ALIASES.get(code["meaning"], code["meaning"])
        field = choice_field(code["code"], MEANINGS[code["option"]], meaning)
        return code | {"field": self._add(field, _entry(code["option"], code["code"]))}

    def _problem(self, problem: dict[str, Any]) -> dict[str, Any]:
        cell = problem["sheet"], problem["row"], problem["column"]

        def correct(options: Options, text: str) -> Options:
            others = (each for each in options.corrections if each[:3] != cell)
            return dataclasses.replace(options, corrections=(*others, Correction(*cell, text)))

        label = _("Row %(row)s, %(column)s") % problem
        # As a browser will send it back from a field of one line.
        value = problem["value"].replace("\r", "").replace("\n", "").strip()
        field = forms.CharField(label=label, initial=value, required=False)
        return problem | {"field": self._add(field, correct)}

    def _correction(self, correction: Correction) -> dict[str, Any]:
        def cancel(options: Options, _ticked: bool) -> Options:
            kept = tuple(each for each in options.corrections if each != correction)
            return dataclasses.replace(options, corrections=kept)

        box = forms.BooleanField(label=_("Cancel this correction"), required=False)
        return correction._asdict() | {"field": self._add(box, cancel)}

    def _setting(self, name: str, field: forms.Field) -> forms.BoundField:
        def edit(options: Options, value: Any) -> Options:
            changed: dict[str, Any] = {name: tuple(value) if isinstance(value, list) else value}
            return dataclasses.replace(options, **changed)

        return self._add(field, edit, name)

    def _settings(self, preview: Preview) -> list[forms.BoundField]:
        fields: dict[str, forms.Field] = {
            name: choice_field(label, [_AUTOMATIC, *choices], getattr(self.options, name))
            for name, (label, choices) in _SETTINGS.items()
        }
        fields["equipment"] = forms.CharField(
            label=_("Equipment of rows that name none"),
            initial=self.options.equipment,
            max_length=200,
            required=False,
        )
        fields["heading_row"] = forms.IntegerField(
            label=_("Row of the headings (0 for none)"),
            initial=self.options.heading_row,
            min_value=0,
            max_value=10**7,
            required=False,
            widget=forms.NumberInput({"placeholder": preview.get("heading_row", "")}),
        )
        if len(sheets := preview.get("all_sheets", ())) > 1:
            chosen = forms.MultipleChoiceField(
                label=_("Sheets to read"),
                choices=[(name, name) for name in sheets],
                initial=preview["sheets"],
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )
            self.sheets = self._setting("sheets", chosen)
        return [self._setting(name, field) for name, field in fields.items()]

    def save(self) -> bool:
        """Returns whether anything was changed."""
        sent = [name for name in self.changed_data if self._was_sent(name)]
        if "proposed" in self.data:  # the page sends its proposed answers with any change
            left_open = self.asked.left_open(self.cleaned_data, accepted="accept" in self.data)
            sent = [name for name in sent if name not in left_open]
        options = self.options
        for name in filter(self.edits.__contains__, sent):
            options = self.edits[name](options, self.cleaned_data[name])
        if "overlap" in sent and self.cleaned_data["overlap"]:
            self.batch.overlap = self.cleaned_data["overlap"]
        if "content" in sent and self.cleaned_data["content"]:
            self.batch.content = self.cleaned_data["content"]
            options = dataclasses.replace(options, columns={}, ignored=())
        if sent:
            self.batch.options = options.to_json()
            self.batch.save(update_fields=["options", "overlap", "content"])
        return bool(sent)

    def _was_sent(self, name: str) -> bool:
        """A field that the page does not show has not been emptied."""
        return not self.fields[name].widget.value_omitted_from_data(self.data, {}, name)


def _entry(option: str, key: str) -> Edit:
    """Sets one entry of an option that is a mapping."""

    def edit(options: Options, value: str) -> Options:
        entries = {**getattr(options, option), key: value}
        changed: dict[str, Any] = {option: {key: value for key, value in entries.items() if value}}
        return dataclasses.replace(options, **changed)

    return edit
