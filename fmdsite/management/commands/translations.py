"""Checks and compiles the French catalogues, with no gettext program."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog, Message, extract, mofile, pofile
from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.utils.translation.template import templatize

from fmdsite.management._base import TranslatedCommand

ROOT = settings.PACKAGE.parent
KEYWORDS: dict[str, Any] = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop")),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), (1, 2)),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ((1, "c"), 2)),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ((1, "c"), 2, 3)),
}
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%[sd]|\{\w+\}")
PLURALS = "nplurals=2; plural=(n > 1);"  # as Django's own French; Babel would give three forms

Key = tuple[str | None, str]


class Command(TranslatedCommand):
    help = "Compile the French catalogues, and list the messages that have no translation."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("areas", nargs="*", help="folders of fmdsite/locale (default: all)")
        parser.add_argument("--check", action="store_true", help="write nothing; fail on a fault")

    def handle(self, *args: Any, areas: list[str], check: bool, **options: Any) -> None:
        used = messages_in_source()
        french: dict[Key, Any] = {}
        faults: list[str] = []
        for path in sorted(settings.PACKAGE.glob("locale/*/fr/LC_MESSAGES/django.po")):
            catalog = pofile.read_po(io.BytesIO(path.read_bytes()), "fr", abort_invalid=True)
            area = path.parents[2].name
            if not check and (area in areas or not areas):
                catalog = rewrite(path, catalog, used)
            faults += [f"# {area}: {fault}" for fault in faults_of(path, catalog, used, french)]
        faults += [stub(message) for key, message in used.items() if key not in french]
        self.stdout.write("\n".join(faults) or f"{len(used)} messages, all translated.")
        if faults and check:
            raise CommandError("The translations are incomplete: see above.")


def key_of(message: Message) -> Key:
    return message.context, message.id if isinstance(message.id, str) else message.id[0]


def messages_in_source() -> dict[Key, Message]:
    found: dict[Key, Message] = {}
    for path, code in sources():
        for line, text, _comments, context in extract.extract(
            "python", io.BytesIO(code.encode()), KEYWORDS
        ):
            place = (path.relative_to(ROOT).as_posix(), line)
            message = Message(text, locations=[place], context=context)
            found.setdefault(key_of(message), message)
    return found


def sources() -> Iterator[tuple[Path, str]]:
    for package in ("fmdsite", "equipment", "analysis"):
        for path in sorted((ROOT / package).rglob("*.py")):
            yield path, path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "templates").rglob("*.html")):
        lines = templatize(path.read_text(encoding="utf-8"), origin=str(path)).split("\n")
        yield path, "\n".join(line.lstrip() for line in lines)


def rewrite(path: Path, catalog: Catalog, used: dict[Key, Message]) -> Catalog:
    """Save a catalogue sorted and without the messages that nothing uses, and compile it."""
    header = f"Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: {PLURALS}\\n"
    kept = Catalog(locale="fr", fuzzy=False)
    kept.mime_headers = [("Plural-Forms", PLURALS)]
    for message in catalog:
        if key_of(message) in used:
            kept.add(message.id, message.string, context=message.context).flags.clear()
    body = io.BytesIO()
    pofile.write_po(body, kept, width=0, omit_header=True, sort_output=True)
    path.write_bytes(f'msgid ""\nmsgstr "{header}"\n\n'.encode() + body.getvalue().rstrip() + b"\n")
    if translations_of(kept) != compiled_translations(path):
        with path.with_suffix(".mo").open("wb") as file:
            mofile.write_mo(file, kept)
    return kept


def forms_of(text: Any) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text)


def translations_of(catalog: Catalog) -> dict[Key, tuple[str, ...]]:
    done = [message for message in catalog if message.id and all(forms_of(message.string))]
    return {key_of(message): forms_of(message.string) for message in done}


def compiled_translations(path: Path) -> dict[Key, tuple[str, ...]] | None:
    if not path.with_suffix(".mo").exists():
        return None
    catalog = mofile.read_mo(io.BytesIO(path.with_suffix(".mo").read_bytes()))
    for message in catalog:
        if isinstance(message.context, bytes):
            message.context = message.context.decode()
    return translations_of(catalog)


def faults_of(
    path: Path, catalog: Catalog, used: dict[Key, Message], french: dict[Key, Any]
) -> Iterator[str]:
    """What is wrong in one catalogue. Adds its translations to `french`."""
    translations = translations_of(catalog)
    if translations != compiled_translations(path):
        yield "not compiled: run `manage.py translations`"
    for key, forms in translations.items():
        if key not in used:
            yield f"unused: {key[1]}"
        elif french.setdefault(key, forms) != forms:
            yield f"translated otherwise in another area ({french[key][0]}): {key[1]}"
        elif placeholders(forms[-1]) != placeholders(forms_of(used[key].id)[-1]):
            yield f"placeholders differ: {key[1]}"


def placeholders(text: str) -> set[str]:
    return set(PLACEHOLDER.findall(text.replace("%%", "")))


def stub(message: Message) -> str:
    """A missing message as a catalogue entry, ready to fill in."""
    lines = [f"#: {message.locations[0][0]}"]
    if message.context:
        lines.append(f"msgctxt {pofile.escape(message.context)}")
    for field, text in zip(("msgid", "msgid_plural"), forms_of(message.id), strict=False):
        lines.append(f"{field} {pofile.escape(text)}")
    return "\n".join(lines)
