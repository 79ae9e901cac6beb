"""What worksheets say, in sentences."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.models.fmeca import ActionStatus
from analysis.studies.answer import Answer
from analysis.studies.findings import Finding
from analysis.studies.fmeca.evidence import Evidence
from analysis.studies.fmeca.fishbone import Fishbone
from analysis.studies.fmeca.worksheet import GONE, MOVED, OFF_SCALE, Line, Sheet, ranked
from fmdsite.display import duration, isolated, number


def answer_of(sheets: Sequence[Sheet], named: bool = False) -> Answer:
    """Of one worksheet, or of several together. A mode's machine is then always `named`."""
    lines = ranked(line for sheet in sheets for line in sheet.lines)
    if not lines:
        return _empty(sheets)
    findings = list(_findings(sheets, lines))
    scored = [line for line in lines if line.row.criticality is not None]
    if not scored:
        detail = _("C needs F, G and D. The history cannot give D: enter it on each row.")
        return Answer(_("No failure mode has its three scores yet."), detail, findings)
    verdict = _verdict(scored, named or len(sheets) > 1)
    return Answer(verdict, " ".join(_details(lines)), findings)


def _empty(sheets: Sequence[Sheet]) -> Answer:
    new = [mode.evidence for sheet in sheets for mode in sheet.new]
    count = len(new)
    if new and not any(seen.component or seen.mode or seen.cause for seen in new):
        detail = _(
            "The history names no component, mode or cause, so a draft can only count the "
            "failures. Add the rows yourself, or import an Excel sheet."
        )
        return Answer(_("No failure mode is listed yet."), detail)
    detail = ngettext(
        "The history shows %(count)s failure mode. “Draft from history” makes its row.",
        "The history shows %(count)s failure modes. “Draft from history” makes a row for each.",
        count,
    ) % {"count": number(count)}
    otherwise = _("Add rows to a machine's worksheet, or import an Excel sheet.")
    return Answer(_("No failure mode is listed yet."), detail if count else otherwise)


def _verdict(scored: list[Line], named: bool) -> str:
    worst, count = scored[0], sum(line.critical for line in scored)
    values = {"count": number(count), "scored": number(len(scored)), "limit": worst.scales.limit}
    reach = ngettext(
        "Before action, %(count)s scored mode in %(scored)s reaches the limit of %(limit)s.",
        "Before action, %(count)s scored modes in %(scored)s reach the limit of %(limit)s.",
        count,
    )
    first = reach if count else _("No scored mode reaches the limit of %(limit)s.")
    mode = {"mode": worst.row if named else worst.row.label, "score": worst.row.criticality}
    return first % values + " " + _("Most critical: %(mode)s (C = %(score)s).") % mode


def _details(lines: list[Line]) -> Iterator[str]:
    critical = [line for line in lines if line.critical]
    treated = [one for one in critical if one.row.action and one.row.status != ActionStatus.DROPPED]
    unscored = sum(line.row.criticality is None for line in lines)
    untreated = len(critical) - len(treated)
    remaining = sum(line.critical_after for line in treated)
    running = sum(line.row.action_is_open for line in lines)
    late = sum(line.late for line in lines)
    counts = {
        ngettext(
            "%(count)s mode is not scored yet.", "%(count)s modes are not scored yet.", unscored
        ): unscored,
        ngettext(
            "%(count)s critical mode has no action.",
            "%(count)s critical modes have no action.",
            untreated,
        ): untreated,
        ngettext(
            "%(count)s mode is still critical after its action.",
            "%(count)s modes are still critical after their action.",
            remaining,
        ): remaining,
        ngettext("%(count)s action is open.", "%(count)s actions are open.", running): running,
        ngettext("%(count)s is overdue.", "%(count)s are overdue.", late): late,
    }
    return (sentence % {"count": number(count)} for sentence, count in counts.items() if count)


def _findings(sheets: Sequence[Sheet], lines: list[Line]) -> Iterator[Finding]:
    doubts = [why for line in lines for why in line.doubts.values()]
    if count := doubts.count(MOVED) + doubts.count(GONE):
        yield Finding(
            "scores_moved",
            ngettext(
                "%(count)s score does not fit the history.",
                "%(count)s scores do not fit the history.",
                count,
            )
            % {"count": number(count)},
            _("Such scores are marked “!” in the worksheet, and were not changed."),
        )
    if count := doubts.count(OFF_SCALE):
        yield Finding(
            "off_scale",
            ngettext(
                "%(count)s score is above the plant's scale.",
                "%(count)s scores are above the plant's scale.",
                count,
            )
            % {"count": number(count)},
            _(
                "The criticality cannot then be compared with the limit. Correct the scores, or "
                "the scales."
            ),
        )
    if count := sum(len(sheet.new) for sheet in sheets):
        yield Finding(
            "new_modes",
            ngettext(
                "%(count)s mode found in the history has no row yet.",
                "%(count)s modes found in the history have no row yet.",
                count,
            )
            % {"count": number(count)},
            _("“Draft from history” adds what is missing."),
        )


def evidence_text(seen: Evidence) -> str:
    """The figures that F and G are proposed from."""
    count = ngettext("%(count)s failure recorded", "%(count)s failures recorded", seen.failures)
    parts = [count % {"count": number(seen.failures)} + "."]
    if seen.a_year is None or seen.years is None:
        parts.append(_("The record is undated or under three months long: it gives no F."))
    else:
        rate = {"rate": number(seen.a_year), "months": number(round(12 * seen.years))}
        parts.append(_("That is %(rate)s a year, over %(months)s months of history.") % rate)
    if seen.mean_stop is None:
        parts.append(_("No downtime is recorded: it gives no G."))
    else:
        stops = {"mean": duration(seen.mean_stop), "longest": duration(seen.longest_stop)}
        parts.append(_("Mean stop %(mean)s, longest %(longest)s.") % stops)
    return " ".join(parts)


def field_text(line: Line, name: str) -> str:
    """Where a field's value comes from, and why it is marked."""
    doubt, suggested = line.doubts.get(name), line.suggested.get(name)
    if doubt == OFF_SCALE:
        return _("The plant's scale ends at %(size)s.") % {"size": line.scales.size}
    if doubt == GONE:
        return _("Proposed from failures that are no longer in the history as they were.")
    said = [_("Proposed from the record.")] if name in line.row.proposed else []
    if line.recorded and name in ("frequency", "severity"):
        said.append(evidence_text(line.recorded.evidence))
    if suggested and suggested != getattr(line.row, name):
        said.append(_("The record suggests %(score)s.") % {"score": suggested})
    return " ".join(said)


def tie_text(line: Line) -> str:
    """For a row that leaves the application, and its marks with it."""
    letters = {"cause": _("Cause"), "frequency": "F", "severity": "G"}
    said = []
    if proposed := [letters[name] for name in line.row.proposed]:
        said.append(_("Proposed: %(fields)s.") % {"fields": ", ".join(proposed)})
    if doubted := [letters[name] for name in line.doubts if name in letters]:
        said.append(_("To review: %(fields)s.") % {"fields": ", ".join(doubted)})
    if line.recorded:
        said.append(
            ngettext("%(count)s failure.", "%(count)s failures.", line.recorded.evidence.failures)
            % {"count": number(line.recorded.evidence.failures)}
        )
    return " ".join(said)


def fishbone_answer(fishbone: Fishbone) -> Answer:
    recorded = fishbone.line.recorded
    if recorded is None:
        return Answer(_("No recorded failure is tied to this mode."))
    seen = recorded.evidence
    if not seen.causes:
        return Answer(_("No cause is recorded for this mode."), evidence_text(seen))
    most = seen.causes[0][1]
    leading = ", ".join([isolated(text) for text, count in seen.causes if count == most][:3])
    values = {"cause": leading, "count": number(most), "failures": number(seen.failures)}
    verdict = _("Most often recorded: %(cause)s (%(count)s of %(failures)s).") % values
    return Answer(verdict, evidence_text(seen))
