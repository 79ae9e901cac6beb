"""The Help pages. Each module declares its own as `TOPICS`, a list of `Topic`."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

from django.utils.translation import gettext_lazy as _

from fmdsite.discovery import declared_in


class Section(Enum):
    """In the order of the Help's first page."""

    DATA = _("Your data")
    LOSSES = _("Where does it hurt?")
    LAWS = _("How does it fail?")
    TREND = _("Is it getting worse?")
    CAUSES = _("Why does it fail?")
    ACTION = _("What should we do?")
    SHARING = _("Reports and teamwork")


@dataclass(frozen=True)
class Topic:
    """Texts are lazy translations, in plain text. `text` and `example` are lists of paragraphs.

    `question` is what the method answers, in one line. `formula` may have several lines.
    """

    slug: str
    section: Section
    title: Any
    question: Any
    text: list[Any]
    example: list[Any]
    formula: Any = ""


def all_topics() -> list[Topic]:
    return [topic for topics in declared_in(__name__, "TOPICS") for topic in topics]


def topics_by_section() -> dict[Section, list[Topic]]:
    topics = all_topics()
    found = {section: [one for one in topics if one.section is section] for section in Section}
    return {section: own for section, own in found.items() if own}
