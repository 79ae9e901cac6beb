"""What a job did to its part."""

from django.db import models
from django.utils.translation import pgettext_lazy

from equipment.tagging._ambiguity import role_at
from equipment.tagging._lexicon import NO, WORK, Word
from equipment.tagging._runs import Run, object_of


class WorkDone(models.TextChoices):
    REPLACED = "replaced", pgettext_lazy("work done", "Replaced")
    ADJUSTED = "adjusted", pgettext_lazy("work done", "Adjusted")
    CLEANED = "cleaned", pgettext_lazy("work done", "Cleaned")
    INSPECTED = "inspected", pgettext_lazy("work done", "Inspected")
    LUBRICATED = "lubricated", pgettext_lazy("work done", "Lubricated")
    REPAIRED = "repaired", pgettext_lazy("work done", "Repaired")


# The most telling first. Work of no such kind ranks after none.
_ORDER = ("replaced", "repaired", "adjusted", "cleaned", "lubricated", "inspected", "", "other")
_RANKS = {work: rank for rank, work in enumerate(_ORDER)}


def work_on(part: list[Run], runs: list[Run], words: list[Word]) -> str:
    """The most telling work that was done to a part, which is given with what it is on.

    In "clean the pump, replace its hose" the pump was not replaced.
    """
    things = [run for run in runs if run.is_thing]
    others = [run.start for run in things if run not in part[:1]]
    work = ""
    for at, word in enumerate(words):
        if word.role != WORK or _RANKS[word.work] >= _RANKS[work] or role_at(words, at - 1) == NO:
            continue
        if others:
            target = object_of(at, words)
            earlier = [run for run in things if run.start < at]
            if target in others or (target is None and earlier and earlier[-1] not in part):
                continue
        work = word.work
    return work
