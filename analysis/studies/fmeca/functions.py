"""A machine's functions, numbered as in a functional analysis, and how they feed its worksheet."""

from collections import Counter
from dataclasses import dataclass

from django.db import transaction

from analysis.models.fmeca import FailureMode, FunctionKind, MachineFunction
from analysis.studies.fmeca.drafting import append, lock
from equipment.columns import label_key
from equipment.models import Equipment

_PREFIXES = {FunctionKind.MAIN.value: "FP", FunctionKind.CONSTRAINT.value: "FC"}


@dataclass(frozen=True)
class Function:
    """`modes` counts the worksheet's rows that have this function."""

    row: MachineFunction
    code: str
    modes: int

    @property
    def elements(self) -> list[str]:
        return [name for name in (self.row.element, self.row.other_element) if name]


def functions_of(equipment: Equipment) -> list[Function]:
    uses = Counter(map(label_key, equipment.failure_modes.values_list("function", flat=True)))
    numbers: Counter[str] = Counter()
    functions = []
    for row in equipment.functions.all():
        numbers[row.kind] += 1
        modes = uses[label_key(row.text)] if row.text else 0
        functions.append(Function(row, f"{_PREFIXES[row.kind]}{numbers[row.kind]}", modes))
    return functions


def spelled_out(equipment: Equipment, typed: str) -> str:
    """The function whose code was typed, such as fp1; else what was typed."""
    texts = {label_key(one.code): one.row.text for one in functions_of(equipment)}
    return texts.get(label_key(typed)) or typed


def rename(equipment: Equipment, old: str, new: str) -> None:
    """The worksheet follows a function's new wording."""
    for row in equipment.failure_modes.all() if old and new else ():
        if label_key(row.function) == label_key(old):
            row.function = new
            row.save(update_fields=["function"])


@transaction.atomic
def feed_worksheet(equipment: Equipment) -> int:
    """Start a row for each function that has none, and count them."""
    lock(equipment)
    bare = dict.fromkeys(f.row.text for f in functions_of(equipment) if f.row.text and not f.modes)
    append(equipment.failure_modes, [FailureMode(function=text) for text in bare])
    return len(bare)
