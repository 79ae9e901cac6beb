"""A machine's file, as its tab and its PDF show it."""

from dataclasses import dataclass

from django.utils.text import capfirst

from equipment._grades import CRITICALITIES, Criticality
from equipment._machine_file import (
    NAMEPLATE,
    Modification,
    characteristics_in,
    entries,
    modifications_in,
)
from equipment.models import Document, Equipment
from equipment.models._documents import DocumentKind
from fmdsite.display import day

Facts = list[tuple[str, str]]


@dataclass(frozen=True)
class MachineFile:
    """`documents` come by kind, then the latest first. `photo` is one of them."""

    nameplate: Facts
    criticalities: Facts
    special_tools: list[str]
    spare_parts: list[str]
    modifications: list[Modification]
    documents: list[Document]
    photo: Document | None

    @property
    def is_empty(self) -> bool:
        return not any(vars(self).values())


def file_of(machine: Equipment) -> MachineFile:
    nameplate = [(_label(name), getattr(machine, name)) for name in NAMEPLATE]
    nameplate = [(label, value) for label, value in nameplate if value]
    for each in characteristics_in(machine.characteristics):
        nameplate.append((each.name, f"{each.value}\N{NO-BREAK SPACE}{each.unit}".strip()))
    if nameplate and machine.commissioned:
        nameplate.append((_label("commissioned"), day(machine.commissioned)))
    grades = {name: getattr(machine, name) for name in CRITICALITIES}
    documents = sorted(machine.documents.all(), key=lambda one: DocumentKind.values.index(one.kind))
    return MachineFile(
        nameplate,
        [(_label(name), str(Criticality(grade).label)) for name, grade in grades.items() if grade],
        entries(machine.special_tools),
        entries(machine.spare_parts),
        modifications_in(machine.modifications),
        documents,
        next((one for one in documents if one.kind == DocumentKind.PHOTO), None),
    )


def _label(name: str) -> str:
    labels = {field.name: field.verbose_name for field in Equipment._meta.fields}
    return str(capfirst(labels[name]))
