"""The forms of a machine's file: its fields, one more modification, one more document."""

from pathlib import PurePath

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from equipment._grades import CRITICALITIES
from equipment._machine_file import FILE_FIELDS, LISTS, NAMEPLATE, joined, modifications_in
from equipment._pictures import photo_jpeg
from equipment.forms.sections import Sectioned
from equipment.models import Document, Equipment
from equipment.models._documents import LARGEST_FILE_MB, DocumentData, DocumentKind
from fmdsite.forms import DayField

_LONGEST_NAME = 150


class MachineFileForm(Sectioned, forms.ModelForm):
    SECTIONS = [
        (_("Nameplate"), [*NAMEPLATE, "characteristics"]),
        (_("How much a failure matters"), list(CRITICALITIES)),
        (_("To work on it"), ["special_tools", "spare_parts", "modifications"]),
    ]

    class Meta:
        model = Equipment
        fields = FILE_FIELDS
        widgets = {name: forms.Textarea({"rows": 4}) for name in LISTS}

    def clean_modifications(self) -> str:
        """An undated line that an import brought may stay."""
        text = self.cleaned_data["modifications"]
        known = modifications_in(self.instance.modifications)
        for each in modifications_in(text):
            if each.day is None and each not in known:
                message = _("Start “%(line)s” with its date, written as 2024-03-18.")
                raise ValidationError(message % {"line": each.text})
        return text

    def clean(self) -> None:
        for name in self.cleaned_data.keys() & LISTS:
            self.cleaned_data[name] = joined(self.cleaned_data[name])


class ModificationForm(forms.ModelForm):
    day = DayField(label=_("Date of the change"))
    text = forms.CharField(label=_("What was changed"), max_length=300)

    class Meta:
        model = Equipment
        fields = ()

    def save(self, commit: bool = True) -> Equipment:
        line = " ".join([self.cleaned_data["day"].isoformat(), *self.cleaned_data["text"].split()])
        self.instance.modifications = joined(self.instance.modifications, line)
        return super().save(commit)


class DocumentForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind of document"), choices=DocumentKind.choices)
    file = forms.FileField(label=_("File"))

    def clean(self) -> None:
        upload = self.cleaned_data.get("file")
        if upload is None:
            return
        if upload.size > LARGEST_FILE_MB * 1024**2:
            message = _("This file is larger than %(size)s MB. Compress it, or split it.")
            raise ValidationError({"file": message % {"size": LARGEST_FILE_MB}})
        name = PurePath(upload.name)
        data, suffix = upload.read(), name.suffix[:20]
        if self.cleaned_data.get("kind") == DocumentKind.PHOTO:
            try:
                data, suffix = photo_jpeg(data), ".jpg"
            except ValidationError as error:
                raise ValidationError({"file": error}) from error
        self.cleaned_data |= {"name": name.stem[:_LONGEST_NAME] + suffix, "data": data}

    @transaction.atomic
    def save(self, machine: Equipment) -> Document:
        kind, name, data = (self.cleaned_data[each] for each in ("kind", "name", "data"))
        document = machine.documents.create(kind=kind, name=name, size=len(data))
        DocumentData.objects.create(document=document, data=data)
        return document
