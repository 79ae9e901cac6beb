"""The guide and the glossary: Markdown in docs/guide/, which also reads from the repository."""

from dataclasses import dataclass
from itertools import pairwise

from django.conf import settings
from django.templatetags.static import static
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify
from django.utils.translation import get_language
from markdown_it import MarkdownIt
from markdown_it.token import Token

FOLDER = settings.ASSETS / "docs" / "guide"
_STATIC = "../../static/"
_COLUMN_LANGUAGES = ("en", "fr")


@dataclass(frozen=True)
class Page:
    title: str
    headings: dict[str, str]  # by anchor
    html: SafeString


def guide() -> Page:
    return _page("fr.md" if get_language() == "fr" else "en.md")


def glossary() -> Page:
    return _page("glossary.md")


def _page(name: str) -> Page:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    _open, title, _close, *tokens = markdown.parse((FOLDER / name).read_text(encoding="utf-8"))
    headings = {}
    for token, inside in pairwise(tokens):
        if token.type == "heading_open":
            anchor = slugify(inside.content)
            token.attrSet("id", anchor)
            headings[anchor] = inside.content
        for child in token.children or ():
            _point_to_the_server(child)
    # The only tables are the glossary's: a screen reader must change voice between their columns.
    cells = [token for token in tokens if token.type in ("th_open", "td_open")]
    for number, cell in enumerate(cells):
        cell.attrSet("lang", _COLUMN_LANGUAGES[number % 2])
    html = markdown.renderer.render(tokens, markdown.options, {})
    return Page(title.content, headings, mark_safe(html))


def _point_to_the_server(token: Token) -> None:
    if token.type == "image":
        token.attrSet("src", static(str(token.attrs["src"]).removeprefix(_STATIC)))
    elif token.attrGet("href") == "glossary.md":
        token.attrSet("href", reverse("help_glossary"))
