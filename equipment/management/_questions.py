"""A reading's questions on the command line: those left open, and the proposals that were taken."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from equipment.importing import Question, Reading
from equipment.importing.questions import Candidate, CodeTable, candidates, grouped

_MOST_CANDIDATES = 6


def open_questions(questions: Sequence[Question], reading: Reading | None = None) -> list[str]:
    """With the `reading`, each column that could answer is shown with the totals it would give."""
    lines = []
    for asked in grouped(questions):
        if isinstance(asked, CodeTable):
            flags = {line.option: line.flag for line in reversed(asked.lines)}
            lines.append(f"{asked.text} Settle each as in {' or '.join(flags.values())}")
            lines += [f"  {_code_line(line)}" for line in asked.lines]
            continue
        lines.append(f"{asked.text} Settle it with {asked.flag}")
        if reading and asked.option == "columns" and len(asked.choices) <= _MOST_CANDIDATES:
            lines += [f"  {_candidate_line(each)}" for each in candidates(reading, asked)]
        if asked.has_proposal:
            lines.append(f"  Proposed: {asked.proposed_label}. {asked.reason}")
    if any(question.has_proposal for question in questions):
        lines.append("--accept-guesses takes every proposed answer.")
    return lines


def _code_line(line: Question) -> str:
    return f"{line.subject} (rows: {line.rows}): {line.suggested}. {line.reason}"


def _candidate_line(candidate: Candidate) -> str:
    samples = f" ({', '.join(text[:30] for text in candidate.samples)})" * bool(candidate.samples)
    return " ".join([f"{candidate.label}{samples}", *_totals(candidate)])


def _totals(candidate: Candidate) -> Iterator[str]:
    if totals := candidate.totals:
        yield f"gives machines: {totals.equipment}, failures: {totals.failures},"
        if totals.downtime is not None:
            yield f"downtime: {totals.downtime:.1f} h,"
        if totals.cost is not None:
            yield f"cost: {totals.cost:.0f},"
        yield f"rows rejected: {totals.rejected}"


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
