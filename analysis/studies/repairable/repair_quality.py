"""How much does a repair restore: is the machine as good as new, as bad as old, or between?"""

from django.utils.translation import gettext as _

from analysis.stats.repairable import kijima
from analysis.stats.repairable.kijima import Repair, RepairQuality, VirtualAgeFit
from analysis.studies.answer import Answer, TextTable
from analysis.studies.figures import KeyFigure
from analysis.studies.findings import Finding
from analysis.studies.ledger import Machine
from analysis.studies.life.words import range_text
from analysis.studies.repairable.doubts import record_doubts, refusal
from analysis.studies.trend import fleet_trend
from fmdsite.display import duration, number, percent

# Under this many failures, the models are seldom told apart.
_ENOUGH_TO_CHOOSE = 20
# The models differ most just after a repair, which dates hide if over this share of lives end then.
_MOST_UNSEEN = 0.2


def repair_quality_of(machine: Machine) -> Answer:
    ordered, failures = fleet_trend(machine.ledger).ordered[0], machine.lives.failures[0]
    if refused := refusal(machine, ordered, failures, kijima.FEWEST_FAILURES):
        return refused
    lives = machine.lives
    if lives.has_entries:
        return Answer(
            _("The data cannot say how much a repair restores."),
            _("These values come from separate units, already in service when records began."),
        )
    if lives.sum(lives.dated & (lives.centre <= lives.slack))[0] > _MOST_UNSEEN * failures:
        return Answer(
            _("The data cannot say how much a repair restores."),
            _("Too many failures follow each other within a day, and their dates give no time."),
        )
    quality = kijima.repair_quality(lives)
    if quality is None:
        return Answer(
            _("The data cannot say how much a repair restores."),
            _(
                "The times between failures are too regular for these models. Check that they end "
                "in real failures."
            ),
        )
    findings = record_doubts(machine.ledger)[machine.id]
    if failures < _ENOUGH_TO_CHOOSE:
        message = _("%(count)d failures are few for telling these models apart.")
        remedy = _("Take the verdict as a hint, and look again as the history grows.")
        findings.insert(0, Finding("few_failures", message % {"count": failures}, remedy))
    figures = [] if quality.verdict == Repair.UNDECIDED else [_restored(quality)]
    return Answer(*_verdict(quality), findings, figures, _table(quality, machine.unit))


def _verdict(quality: RepairQuality) -> tuple[str, str]:
    return {
        Repair.AS_GOOD_AS_NEW: (
            _("Repairs restore the machine: “as good as new” fits, “as bad as old” does not."),
            _("One life law, counted from each repair, suits this machine."),
        ),
        Repair.BETWEEN: (
            _("Between new and old: a repair takes away only part of the machine's age."),
            _("Age builds up from one repair to the next, until an overhaul or a replacement."),
        ),
        Repair.AS_BAD_AS_OLD: (
            _(
                "Repairs do not make the machine younger: “as bad as old” fits, “as good as new” "
                "does not."
            ),
            _("The power-law model describes it better than a life law counted from each repair."),
        ),
        Repair.UNDECIDED: (
            _("The data cannot say how much a repair restores."),
            _(
                "“As good as new” and “as bad as old” both fit. That is to be expected with few "
                "failures, or when age has little effect on them."
            ),
        ),
    }[quality.verdict]


def _restored(quality: RepairQuality) -> KeyFigure:
    best = quality.best
    low, high = best.q_range or (best.q, best.q)
    plausible = range_text((1 - high, 1 - low), lambda share: percent(share, 0))
    if best is quality.kijima_1:
        model = _("Kijima I: this share of the age gained since the previous repair is taken away.")
    else:
        model = _("Kijima II: this share of all the age built up so far is taken away.")
    return KeyFigure(
        _("Age taken away by a repair"),
        percent(1 - best.q, 0),
        _("not ruled out: %(range)s") % {"range": plausible},
        f"1 − q = 1 − {number(round(best.q, 3))}\n{model}",
    )


def _table(quality: RepairQuality, unit: str) -> TextTable:
    def line(name: str, fit: VirtualAgeFit) -> list[str]:
        q, height = number(round(fit.q, 3)), number(round(fit.log_likelihood, 1), 9)
        standing = _("Ruled out") if quality.rules_out(fit) else _("Possible")
        return [name, q, number(fit.beta), duration(fit.eta, unit), height, standing]

    return TextTable(
        _("The four models"),
        [_("Model"), "q", "β", "η", _("Log-likelihood"), _("Result")],
        [
            line(_("As good as new (Weibull)"), quality.renewal),
            line("Kijima I", quality.kijima_1),
            line("Kijima II", quality.kijima_2),
            line(_("As bad as old (power law)"), quality.minimal),
        ],
        _(
            "q is the share of its age that the machine keeps after a repair. The higher the "
            "log-likelihood, the better the fit. All four take the machine as new at the start of "
            "its first time between failures in the period, and after each renewal."
        ),
    )
