"""A file's questions as fields, each starting at its proposed answer."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django import forms
from django.forms.boundfield import BoundWidget
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from equipment.forms._import_fields import MEANINGS, AddField, PlainSelect
from equipment.importing import Question
from equipment.importing.questions import CodeTable, grouped
from equipment.importing.reading import Choice
from equipment.storing._candidates import MOST_COMPARED, Answer
from equipment.storing.preview import Preview

_GROUNDWORK = {"sheets", "columns", "cells"}  # the other questions follow from their answers
_MOST_KNOWN_CODES = 12  # that stand in the table beside those that are asked about


class CodeLine(NamedTuple):
    code: str
    rows: int
    field: forms.BoundField
    question: Question | None  # None for a code that is known, or was settled before


@dataclass(frozen=True, eq=False)
class Asked:
    question: Question
    field: forms.BoundField
    answers: list[Answer]
    proposed: str  # the field's value for the proposed answer, or ""

    @property
    def is_list(self) -> bool:
        return isinstance(self.field.field.widget, forms.Select)

    @property
    def candidates(self) -> Iterator[tuple[BoundWidget, Answer, bool]]:
        """Each radio button, what it would give, and whether it is the proposed one."""
        for at, (button, answer) in enumerate(zip(self.field, self.answers, strict=True)):
            yield button, answer, str(at) == self.proposed

    @property
    def code_line(self) -> CodeLine:
        return CodeLine(self.question.subject, self.question.rows, self.field, self.question)


class Questions:
    def __init__(self, preview: Preview, add: AddField) -> None:
        compared = preview.get("candidates", {})
        self.all = []
        for question in map(_question_of, preview.get("questions", ())):
            untried = [Answer(samples=[], totals=[]) for _choice in question.choices]
            self.all.append(_ask(question, compared.get(question.key, untried), add))
        by_key = {each.question.key: each for each in self.all}
        in_order = grouped([each.question for each in self.all])
        self.count = len(in_order)
        self.single = [by_key[each.key] for each in in_order if isinstance(each, Question)]
        self.codes = next((each for each in in_order if isinstance(each, CodeTable)), None)

    @property
    def all_proposed(self) -> bool:
        return all(each.question.has_proposal for each in self.all)

    def code_table(
        self, known: list[dict[str, Any]]
    ) -> tuple[dict[str, list[CodeLine]], list[dict[str, Any]]]:
        """The codes of each column that is asked about, and the `known` codes left over."""
        table: dict[str, list[CodeLine]] = {}
        for option in MEANINGS:
            asked = [each for each in self.all if each.question.option == option]
            if not asked:
                continue
            lines = [each.code_line for each in asked]
            beside = [code for code in known if code["option"] == option][:_MOST_KNOWN_CODES]
            lines += [CodeLine(code["code"], code["rows"], code["field"], None) for code in beside]
            known = [code for code in known if code not in beside]
            lines.sort(key=lambda line: -line.rows)
            table.setdefault(asked[0].question.heading, []).extend(lines)
        return table, known

    def left_open(self, given: Mapping[str, object], accepted: bool) -> set[str]:
        """The fields that came back as proposed, and are not to be taken for answers.

        Only the button takes proposals. Another sheet or column than the proposed one makes
        another reading: the other questions are then asked afresh.
        """
        answered = [each for each in self.all if given.get(each.field.name)]
        untouched = [each for each in answered if given[each.field.name] == each.proposed]
        overturned = {each.question.option for each in answered if each not in untouched}
        if accepted and not overturned & _GROUNDWORK:
            return set()
        return {each.field.name for each in untouched}


class _AnswerField(forms.ChoiceField):
    """Shows the proposed answer as selected, though it starts with none."""

    proposed = ""

    def prepare_value(self, value: str | None) -> str:
        return value or self.proposed


def _question_of(asked: dict[str, Any]) -> Question:
    choices = tuple(Choice(*each) for each in asked["choices"])
    return dataclasses.replace(Question(**asked), choices=choices)


def _ask(question: Question, answers: list[Answer], add: AddField) -> Asked:
    # Numbered, because "" may be an answer.
    values = {str(at): choice.value for at, choice in enumerate(question.choices)}
    meanings = dict(MEANINGS.get(question.option, ()))
    labels = [str(meanings.get(value, label)) for value, label in question.choices]
    proposed = ""
    if question.has_proposal:
        proposed = next((at for at, value in values.items() if value == question.suggested), "")
    field = _AnswerField(label=question.text, initial="", required=False, widget=forms.RadioSelect)
    choices = [*zip(values, labels, strict=True)]
    if question.option in MEANINGS or len(values) > MOST_COMPARED:
        field.widget = PlainSelect()
        choices = [*zip(values, map(_with_samples, labels, answers), strict=True)]
        if not proposed:
            choices.insert(0, ("", _("Choose…")))
    field.choices, field.proposed = choices, proposed
    bound = add(field, lambda options, at: question.answer(options, values[at]))
    return Asked(question, bound, answers, proposed)


def _with_samples(label: str, answer: Answer) -> str:
    if not answer["samples"]:
        return label
    return f"{label} ({Truncator(', '.join(answer['samples'])).chars(40)})"
