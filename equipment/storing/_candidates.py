"""The answers to a file's questions side by side: their values, and the totals each would give."""

import dataclasses
from typing import TypedDict

from equipment.importing import Question, Reading, UnreadableFile
from equipment.importing.questions import candidates, grouped
from equipment.importing.reading import Totals
from equipment.storing._totals import comparable

MOST_COMPARED = 8  # more answers than this are a list to choose from
# Each answer costs a reading of the file. A short one takes as long as so many rows would.
_LEAST_ROWS, _ROWS_REREAD = 5_000, 100_000


class Answer(TypedDict):
    samples: list[str]
    totals: list[tuple[str, str]]  # only those on which the answers differ


def answers_compared(reading: Reading, currency: str) -> dict[str, list[Answer]]:
    """By question key, in the order of its choices. The first questions are served first."""
    compared = {}
    readings_left = _ROWS_REREAD // max(reading.counts.read, _LEAST_ROWS)
    unproposed = {question.key for question in reading.questions if not question.has_proposal}
    for question in grouped(reading.questions):
        if not isinstance(question, Question):
            continue
        needed = len(question.choices) - question.has_proposal
        affordable = len(question.choices) <= MOST_COMPARED and needed <= readings_left
        totals = []
        if affordable and unproposed <= {question.key}:
            readings_left -= needed
            totals = _totals_of_each(reading, question)
        compared[question.key] = _answers(reading, question, totals, currency)
    return compared


def _totals_of_each(reading: Reading, question: Question) -> list[Totals]:
    if reading.trial is None:
        return []
    totals = []
    for value, _label in question.choices:
        if question.has_proposal and value == question.suggested:
            totals.append(reading.totals)
            continue
        try:
            totals.append(reading.trial(question, value))
        except UnreadableFile:
            totals.append(Totals(rows=0, equipment=0))
    return totals


def _answers(
    reading: Reading, question: Question, totals: list[Totals], currency: str
) -> list[Answer]:
    untried = candidates(dataclasses.replace(reading, trial=None), question)
    answers = [Answer(samples=[*each.samples], totals=[]) for each in untried]
    worded = [comparable(each, currency) for each in totals]
    for answer, own in zip(answers, worded, strict=False):
        answer["totals"] = [
            (label, value)
            for label, value in own.items()
            if any(other[label] != value for other in worded)
        ]
    return answers
