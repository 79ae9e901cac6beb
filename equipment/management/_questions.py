"""A reading's questions on the command line: those left open, and the proposals that were taken."""

from collections.abc import Callable, Iterator, Sequence

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from equipment.importing import Options, Question, Reading
from equipment.importing.questions import (
    Candidate,
    CodeTable,
    _Result,
    accept_guesses,
    candidates,
    grouped,
)
from equipment.importing.reading import Totals
from fmdsite.display import duration, number
from fmdsite.management._words import labelled

_MOST_CANDIDATES = 6


def with_answers(
    read: Callable[[Options], _Result], options: Options, accept: bool
) -> tuple[_Result, tuple[Question, ...]]:
    """What is read, and the questions whose proposed answer was taken: none unless `accept`."""
    if not accept:
        return read(options), ()
    result, _options, answered = accept_guesses(read, options)
    return result, answered


def unsettled_text(name: str, questions: Sequence[Question], reading: Reading | None = None) -> str:
    heading = _("%(file)s cannot be read as it stands.") % {"file": name}
    return "\n".join([heading, *open_questions(questions, reading)])


def settle_with(flag: str) -> str:
    return _("Settle it with %(flag)s") % {"flag": flag}


def open_questions(questions: Sequence[Question], reading: Reading | None = None) -> list[str]:
    """With the `reading`, each column that could answer is shown with the totals it would give."""
    lines = []
    for asked in grouped(questions):
        if isinstance(asked, CodeTable):
            flags = {line.option: line.flag for line in reversed(asked.lines)}
            examples = get_text_list(list(flags.values()), _("or"))
            cure = _("Settle each as in %(flags)s") % {"flags": examples}
            lines.append(f"{asked.text} {cure}")
            lines += [f"  {_code_line(line)}" for line in asked.lines]
            continue
        lines.append(f"{asked.text} {settle_with(asked.flag)}")
        if reading and asked.option == "columns" and len(asked.choices) <= _MOST_CANDIDATES:
            lines += [f"  {_candidate_line(each)}" for each in candidates(reading, asked)]
        if asked.has_proposal:
            proposed = _("Proposed: %(answer)s.") % {"answer": asked.proposed_label}
            lines.append(f"  {proposed} {asked.reason}")
    if any(question.has_proposal for question in questions):
        lines.append(_("--accept-guesses takes every proposed answer."))
    return lines


def _code_line(line: Question) -> str:
    return labelled(f"{line.subject} ({rows_text(line.rows)})", f"{line.suggested}. {line.reason}")


def rows_text(count: int) -> str:
    return ngettext("%(count)s row", "%(count)s rows", count) % {"count": number(count)}


def _candidate_line(candidate: Candidate) -> str:
    samples = ""
    if candidate.samples:
        samples = f" ({', '.join(text[:30] for text in candidate.samples)})"
    if candidate.totals is None:
        return f"{candidate.label}{samples}"
    return labelled(f"{candidate.label}{samples}", ", ".join(_totals(candidate.totals)))


def _totals(totals: Totals) -> Iterator[str]:
    machines, failures = totals.equipment, totals.failures or 0
    yield ngettext("%(count)s machine", "%(count)s machines", machines) % {
        "count": number(machines)
    }
    if totals.failures is not None:
        yield ngettext("%(count)s failure", "%(count)s failures", failures) % {
            "count": number(failures)
        }
    if totals.downtime is not None:
        yield _("%(hours)s of downtime") % {"hours": duration(totals.downtime)}
    if totals.cost is not None:
        yield _("a cost of %(amount)s") % {"amount": number(totals.cost)}
    yield ngettext("%(count)s row rejected", "%(count)s rows rejected", totals.rejected) % {
        "count": number(totals.rejected)
    }


def answers_taken(answered: Sequence[Question]) -> list[str]:
    lines, taken = [], _("Taken as proposed: %(answer)s.")
    for asked in grouped(answered):
        if isinstance(asked, CodeTable):
            codes = ", ".join(f"{line.subject}={line.suggested}" for line in asked.lines)
            lines.append(f"{asked.text} {taken % {'answer': codes}}")
        else:
            lines.append(f"{asked.text} {taken % {'answer': asked.proposed_label}} {asked.reason}")
    return lines


def answers_json(answered: Sequence[Question]) -> list[dict[str, object]]:
    """One entry a question. That of the codes has an entry for each under `codes`."""
    entries: list[dict[str, object]] = []
    for asked in grouped(answered):
        if isinstance(asked, CodeTable):
            answer = {line.subject: line.suggested for line in asked.lines}
            codes = [_answer_json(line) for line in asked.lines]
            entries.append({"text": asked.text, "key": "codes", "answer": answer, "codes": codes})
        else:
            entries.append(_answer_json(asked))
    return entries


def _answer_json(question: Question) -> dict[str, object]:
    return {
        "text": question.text,
        "key": question.key,
        "answer": question.suggested,
        "reason": question.reason,
        "flag": question.flag,
    }
