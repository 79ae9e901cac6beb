"""The forms of the report pages."""

import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from analysis.models.report import Letterhead, Remark, Report, ShareLink
from analysis.reports.logos import logo_png
from analysis.reports.sections import section_choices
from equipment.columns import label_key
from fmdsite.forms import check_period, form_field

LARGEST_LOGO = 10_000_000  # bytes
MOST_OFFERED = 200


class ReportForm(forms.ModelForm):
    number = forms.IntegerField()  # of the version that the page set out to write
    family = forms.ChoiceField(label=_("A family"), required=False)
    codes = forms.MultipleChoiceField(
        label=_("Machines and lines, with their parts"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    sections = forms.MultipleChoiceField(
        label=_("Sections"),
        choices=section_choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The summary, the findings and the appendix are always there."),
    )

    class Meta:
        model = Report
        fields = (
            *("title", "language", "since", "until", "family", "codes"),
            *("sections", "detailed", "comment"),
        )
        formfield_callback = form_field
        widgets = {"comment": forms.Textarea(attrs={"rows": 6, "dir": "auto"})}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: Any = self.fields
        machines = list(self.instance.plant.equipment.all())
        names = [*(machine.family for machine in machines), self.instance.family]
        families = sorted({label_key(name): name for name in names if name}.values())
        fields["family"].choices = [("", "—"), *((name, name) for name in families)]
        # A machine that is gone stays ticked, or saving would quietly widen the report.
        kept = {code: code for code in self.instance.codes}
        fields["codes"].choices = list((kept | {one.code: str(one) for one in machines}).items())
        fields["language"].choices = [choice for choice in fields["language"].choices if choice[0]]

    def offered(self, asked: QueryDict) -> dict[str, Any]:
        """The machines to list: those that are ticked, and the first that the search box finds."""
        ticked = set(asked.getlist("codes") if "find" in asked else self["codes"].value() or ())
        wanted, field = label_key(asked.get("find", "")), self.fields["codes"]
        choices = field.choices  # type: ignore[attr-defined]
        found = [code for code, label in choices if wanted in label_key(label)]
        listed = ticked.union(found[:MOST_OFFERED])
        machines = [(code, label, code in ticked) for code, label in choices if code in listed]
        return {"machines": machines, "more": len(set(found) - listed)}

    def clean(self) -> dict[str, Any]:
        check_period(self)
        return self.cleaned_data


class LetterheadForm(forms.ModelForm):
    picture = forms.FileField(
        label=_("Logo"),
        required=False,
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg"}),
        help_text=_("A PNG or JPEG picture."),
    )
    no_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Letterhead
        fields = ("company",)

    def clean_picture(self) -> bytes | None:
        picture = self.cleaned_data["picture"]
        if picture and picture.size > LARGEST_LOGO:
            raise forms.ValidationError(_("This picture is too large. Choose a smaller one."))
        return logo_png(picture.read()) if picture else None

    def save(self, commit: bool = True) -> Letterhead:
        if self.cleaned_data["picture"] or self.cleaned_data["no_logo"]:
            self.instance.logo = self.cleaned_data["picture"] or b""
        return super().save(commit)


class ShareForm(forms.ModelForm):
    days = forms.TypedChoiceField(
        label=_("It expires"),
        coerce=int,
        initial=30,
        choices=[
            (1, _("After a day")),
            (7, _("After a week")),
            (30, _("After 30 days")),
            (365, _("After a year")),
            (0, _("Never")),
        ],
    )

    class Meta:
        model = ShareLink
        fields = ("recipient",)

    def save(self, commit: bool = True) -> ShareLink:
        if days := self.cleaned_data["days"]:
            self.instance.expires = timezone.now() + datetime.timedelta(days=days)
        return super().save(commit)


class RemarkForm(forms.ModelForm):
    class Meta:
        model = Remark
        fields = ("text",)
        widgets = {"text": forms.Textarea(attrs={"rows": 3, "dir": "auto"})}
