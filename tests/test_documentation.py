"""The links of README.md and docs/ lead somewhere."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parent.parent
README = ROOT / "README.md"


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def links(page: Path) -> list[str]:
    without_code = re.sub(r"`[^`\n]*`", "", prose(page))
    return re.findall(r"\]\(([^)\s]+)", without_code)


def anchors(page: Path) -> set[str]:
    """As GitHub makes them: lower case, no punctuation, and a number on a repeated heading."""
    headings = re.findall(r"^#+ (.+)$", prose(page), flags=re.M)
    names = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    repeats = {f"{name}-{rank}" for name, count in names.items() for rank in range(1, count)}
    return set(names) | repeats


def broken_links(page: Path) -> list[str]:
    broken = []
    for link in links(page):
        address = urlsplit(link)
        if address.scheme:
            continue
        target = page.parent / unquote(address.path) if address.path else page
        anchor = unquote(address.fragment)
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


def test_every_relative_link_and_anchor_resolves() -> None:
    pages = [README, *sorted((ROOT / "docs").rglob("*.md"))]
    assert [(page.name, link) for page in pages for link in broken_links(page)] == []


def test_a_missing_page_picture_or_heading_is_noticed(tmp_path: Path) -> None:
    page = tmp_path / "page.md"
    page.write_text(
        "# Coût, and T*\n[a](#coût-and-t) [b](page.md#cost) [c](gone.md) ![d](gone.png)\n",
        encoding="utf-8",
    )
    assert broken_links(page) == ["page.md#cost", "gone.md", "gone.png"]
