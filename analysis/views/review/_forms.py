"""What the review's page asks for: a period and a part of the plant, a target, a comment."""

from django import forms
from django.http import Http404, QueryDict
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from analysis.models.review import LONGEST_COMMENT, ReviewNote, ReviewTarget
from analysis.studies.review import Span
from analysis.studies.review._coverage import Coverage
from analysis.studies.review._indicators import INDICATORS, SHARE, Indicator
from analysis.studies.review._of_plant import Subject
from analysis.studies.review._readings import months_in
from analysis.studies.review._spans import MONTH, QUARTER, WEEK, YEAR
from equipment.columns import label_key
from equipment.models import Plant
from fmdsite.forms import NumberField

_KINDS = {WEEK: _("Week"), MONTH: _("Month"), QUARTER: _("Quarter"), YEAR: _("Year")}
_MOST_OFFERED = 300


class ChoiceForm(forms.Form):
    """A period that cannot be read is shown with its error, and the last complete month is used."""

    period = forms.CharField(label=_("Period"), required=False, widget=forms.Select)
    line = forms.ChoiceField(label=_("Line or site"), required=False)
    family = forms.ChoiceField(label=_("Family"), required=False)

    def __init__(self, asked: QueryDict, plant: Plant, coverage: Coverage) -> None:
        self.coverage, self.subject = coverage, _subject(asked, plant)
        self.span, self.unread = coverage.latest(MONTH), ""
        if named := asked.get("period", ""):
            try:
                self.span = Span.named(named)
            except ValueError:
                self.unread = named
        super().__init__(self._query(self.span))
        self.fields["period"].widget.choices = self._periods()
        parents = plant.equipment.filter(pk__in=plant.equipment.values("parent"))
        lines = {*parents[:_MOST_OFFERED], *filter(None, [self.subject.line])}
        self._offer("line", {str(line.pk): str(line) for line in lines})
        families = plant.equipment.exclude(family="").order_by("family").values_list("family")
        self._offer("family", {label_key(name): name for (name,) in families.distinct()})

    def clean_period(self) -> str:
        if self.unread:
            message = _("“%(typed)s” is not a period. Choose one from the list.")
            raise forms.ValidationError(message % {"typed": self.unread[:40]})
        return self.cleaned_data["period"]

    def address(self, span: Span) -> str:
        """The end of a URL for that period, and the same part of the plant."""
        return f"?{urlencode(self._query(span))}"

    @property
    def query(self) -> str:
        return self.address(self.span)

    @property
    def kinds(self) -> list[tuple[str, str, bool]]:
        """For each kind of period: its name, the address of the nearest, and if it is shown."""
        tabs = []
        for kind, name in _KINDS.items():
            if kind != WEEK or not self.coverage.by_month:
                around, latest = Span.around(kind, self.span.last), self.coverage.latest(kind)
                span = min(around, latest, key=lambda one: one.first)
                span = self.span if kind == self.span.kind else span
                tabs.append((str(name), self.address(span), kind == self.span.kind))
        return tabs

    def _query(self, span: Span) -> dict[str, str]:
        line, family = self.subject.key
        query = {"period": span.key, "line": str(line or ""), "family": family}
        return {name: value for name, value in query.items() if value}

    def _periods(self) -> list[tuple[str, str]]:
        last = Span.around(self.span.kind, self.coverage.last_day)
        spans = {last.shifted(-back) for back in range(_MOST_OFFERED)}
        offered = {*filter(self.coverage.holds, spans), self.span}
        ordered = sorted(offered, key=lambda span: span.first, reverse=True)
        return [(span.key, capfirst(span.label)) for span in ordered]

    def _offer(self, name: str, choices: dict[str, str]) -> None:
        if choices:
            named = sorted(choices.items(), key=lambda choice: choice[1].casefold())
            self.fields[name].choices = [("", _("All")), *named]  # type: ignore[attr-defined]
        else:
            del self.fields[name]


def _subject(asked: QueryDict, plant: Plant) -> Subject:
    """A line has the last word over a family. One that is not the plant's is never widened."""
    if pk := asked.get("line", ""):
        line = pk.isdecimal() and len(pk) < 19 and plant.equipment.filter(pk=int(pk)).first()
        if not line:
            raise Http404
        return Subject(plant, line)
    subject = Subject(plant, family=asked.get("family", ""))
    if subject.family and not subject.part().machines:
        raise Http404
    return subject


class TargetForm(forms.Form):
    """A share is typed as a percentage, and a sum for a period of the kind that is shown."""

    value = NumberField(required=False, min_value=0, max_value=1e15)

    def __init__(self, posted: QueryDict | None, indicator: Indicator, span: Span) -> None:
        super().__init__(posted, prefix=indicator.key)
        self.indicator, self.scale = indicator, 1.0
        if indicator.unit == SHARE:
            self.scale = 100
        elif indicator.summed:
            self.scale = months_in(span.kind)

    @classmethod
    def of_post(cls, posted: QueryDict, span: Span) -> "TargetForm | None":
        indicator = INDICATORS.get(posted.get("target", ""))
        return cls(posted, indicator, span) if indicator else None

    def show(self, stored: float | None, currency: str) -> None:
        label, symbol = _("Target"), self.indicator.symbol(currency)
        self.fields["value"].label = f"{label} ({symbol})" if symbol else label
        if stored is not None:
            self.initial["value"] = float(f"{stored * self.scale:.9g}")

    def clean_value(self) -> float | None:
        value = self.cleaned_data["value"]
        if value is not None and self.indicator.unit == SHARE and value > 100:
            raise forms.ValidationError(_("Type a percentage, from 0 to 100."))
        return value

    def save(self, subject: Subject) -> None:
        """An empty box removes the target."""
        about = {"indicator": self.indicator.key, **subject.fields}
        value = self.cleaned_data["value"]
        stored = list(ReviewTarget.objects.filter(**about).order_by("pk"))
        if value is not None:
            target = stored.pop() if stored else ReviewTarget(**about)
            target.value = value / self.scale
            target.save()
        for outdated in stored:
            outdated.delete()


class CommentForm(forms.Form):
    """`seen` is the comment that the page was opened with, so that a colleague's is not lost."""

    comment = forms.CharField(
        label=_("What a director should know"),
        required=False,
        max_length=LONGEST_COMMENT,
        widget=forms.Textarea(attrs={"rows": 4, "dir": "auto"}),
    )
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, posted: QueryDict | None, note: ReviewNote) -> None:
        self.note, self.opened_with, data = note, "", None
        if posted is not None:
            # A browser counts a line break as one character, and sends two.
            comment, seen = (
                posted.get(name, "").replace("\r\n", "\n") for name in self.base_fields
            )
            self.opened_with, data = seen, {"comment": comment, "seen": note.comment}
        super().__init__(data, initial={"comment": note.comment, "seen": note.comment})

    def clean_comment(self) -> str:
        typed, stored = self.cleaned_data["comment"], self.note.comment
        if typed == self.opened_with:
            return stored
        if stored not in (self.opened_with, typed):
            message = _("Meanwhile, %(author)s wrote: “%(comment)s”. Save again to replace that.")
            raise forms.ValidationError(message % {"author": self.note.author, "comment": stored})
        return typed

    def save(self, author: str) -> None:
        if self.cleaned_data["comment"] != self.note.comment:
            self.note.comment, self.note.author = self.cleaned_data["comment"], author
            self.note.save(update_fields=["comment", "author"] if self.note.pk else None)
