"""A part that wears, in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis.studies._phrases import failures_text
from analysis.studies.figures import KeyFigure
from analysis.studies.parts._worn import WornPart
from analysis.studies.policy._no_job import why_no_job
from analysis.studies.policy._planner import approximately
from analysis.studies.policy.sentences import _share, chance_text, explanation
from fmdsite.display import isolated, number


def sentence(part: WornPart) -> str:
    """What the engineer says at the meeting."""
    wears = _("The %(part)s wears out.") % {"part": isolated(_in_a_sentence(part.component))}
    return f"{wears} {advice_text(part)}"


def _in_a_sentence(name: str) -> str:
    """Without its capital, unless it has others, as an abbreviation does."""
    return name.lower() if name == name.capitalize() else name


def advice_text(part: WornPart) -> str:
    found = part.found
    if found.planned and found.advice and found.advice.gain:
        return _("Replace it %(every)s: about %(share)s cheaper than waiting for it to break.") % {
            "every": found.planned.every,
            "share": _share(found.advice.gain),
        }
    if part.missing == ("preventive_cost",):
        return _("Enter what a planned replacement costs to get its interval.")
    if part.missing == ("corrective_cost",):
        return _("Enter what a failure costs to get its interval.")
    if part.missing:
        return _("Enter the cost of a failure and of a planned replacement to get its interval.")
    if found.unsettled:
        return _("No interval can be advised yet.")
    return _("At these costs, replacing it before it breaks would not pay.")


def reasons(part: WornPart) -> str:
    """What it saves and how surely, or why there is no interval."""
    if part.missing:
        return ""
    if part.interval:
        return " ".join(explanation(part.found))
    return why_no_job(part.found)


def wear_figures(part: WornPart) -> list[KeyFigure]:
    others = len(part.pooled) - 1
    source = _("from its own failures")
    if others:
        source = ngettext(
            "with %(count)s other machine", "with %(count)s other machines", others
        ) % {"count": number(others)}
    return [
        KeyFigure(
            _("Mean life"),
            str(approximately(part.mean_life, part.found.case)),
            failures_text(part.failures),
            _("The mean of its Weibull law, η·Γ(1 + 1/β), in running time."),
        ),
        KeyFigure("β", number(part.beta, 2), source),
        KeyFigure(
            _("Chance that the wear is real"),
            chance_text(part.chance),
            formula=_(
                "Among many parts, some fail at regular times by chance. This figure allows for "
                "all the parts and machines examined in the plant."
            ),
        ),
    ]


def usual_reading(beta: float) -> str:
    """What the trade commonly makes of a part's β."""
    if 1.5 <= round(beta, 1) <= 2.5:
        cause = _("A β from 1.5 to 2.5 often points to fatigue.")
    elif 3 <= round(beta, 1) <= 4:
        cause = _("A β from 3 to 4 often points to wear or corrosion.")
    elif 2.5 < beta < 3:
        cause = _("This β lies between those of fatigue (1.5 to 2.5) and of wear (3 to 4).")
    else:
        return ""
    return cause + " " + _("That is only a hint: look at the failed parts.")
