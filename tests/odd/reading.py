"""Opens any answer with a reader of its own kind, and checks that text has stayed text."""

import csv
import io
import json
import re
import zipfile
from dataclasses import dataclass, field
from html.parser import HTMLParser

from defusedxml import ElementTree

from tests.analysis.reports.test_forms import excel_texts, pdf_pages, word_texts

CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
# As Python writes them. The tests type NaN and Infinity.
NO_NUMBER = re.compile(r".{0,60}(?<![\w-])-?(nan|inf|NaT)(?![\w-]).{0,30}")


@dataclass
class Control:
    name: str
    kind: str  # text, number, date, choice, hidden…
    value: str | None = ""  # None for a box that is not ticked
    required: bool = False
    choices: list[str] = field(default_factory=list)


@dataclass
class Form:
    method: str = "get"
    action: str = ""
    controls: list[Control] = field(default_factory=list)
    buttons: list[dict[str, str]] = field(default_factory=list)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.links, self.texts, self._forms = [], [], {}
        self._form = self._control = self._inside = None
        self.feed(html)
        self.forms = [form for form in self._forms.values() if form.controls or form.buttons]

    def handle_starttag(self, tag, attributes):
        given = {name: value or "" for name, value in attributes}
        assert tag != "odd-tag", "a text became an element"
        assert "odd-attribute" not in given, f"a text became an attribute of {tag}"
        self._inside = given.get("type", tag) if tag == "script" else tag
        self.links += [given[name] for name in ("href", "hx-get", "src") if name in given]
        if tag == "form":
            self._form = self._forms.setdefault(given.get("id", len(self._forms)), Form())
            self._form.method = "post" if "hx-post" in given else given.get("method", "get")
            self._form.action = given.get("action", given.get("hx-post", given.get("hx-get", "")))
        elif tag == "option" and self._control and self._control.kind == "choice":
            self._control.choices.append(given.get("value", ""))
            if "selected" in given or len(self._control.choices) == 1:
                self._control.value = self._control.choices[-1]
        elif tag in ("input", "select", "textarea", "button") and "disabled" not in given:
            form = self._forms.setdefault(given["form"], Form()) if "form" in given else self._form
            if form:
                self._add(form, tag, given)

    def _add(self, form, tag, given):
        kind = {"select": "choice", "button": "submit"}.get(tag, given.get("type", "text"))
        if kind == "submit":
            form.buttons.append(given)
        elif name := given.get("name"):
            kind = "number" if "inputmode" in given else kind
            control = Control(name, kind, given.get("value", ""), "required" in given)
            if kind in ("checkbox", "radio"):
                control.choices = [given.get("value", "on")]
                control.value = control.choices[0] if "checked" in given else None
            form.controls.append(control)
            self._control = control

    def handle_endtag(self, tag):
        self._inside = None
        if tag == "form":
            self._form = None
        if tag in ("select", "textarea"):
            self._control = None

    def handle_data(self, text):
        if self._inside == "application/json":
            strict_json(text)
        elif self._inside == "textarea" and self._control:
            self._control.value = text.removeprefix("\n")
        elif self._inside not in ("script", "style"):
            self.texts.append(text)


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} in JSON")

    return json.loads(text, parse_constant=refuse)


def opened(response):
    """The page, if it is one, and the text that a person would read."""
    kind, content, page = response.get("Content-Type", ""), response.getvalue(), None
    if "html" in kind:
        page = Page(content.decode())
        texts = page.texts
    else:
        texts = _texts_of_file(kind, content)
    text = "\n".join(filter(None, texts))
    assert not CONTROL.search(text) or "pdf" in kind, ascii(CONTROL.search(text))
    assert not NO_NUMBER.search(text), NO_NUMBER.search(text)[0]
    return page, text


def _texts_of_file(kind, content):
    if "pdf" in kind:
        return pdf_pages(content)
    if content.startswith(b"PK"):
        package = zipfile.ZipFile(io.BytesIO(content))
        for name in package.namelist():
            if name.endswith((".xml", ".rels", ".svg")):
                ElementTree.fromstring(package.read(name))
        if "word/document.xml" in package.namelist():
            return word_texts(content)
        return excel_texts(content) if "xl/workbook.xml" in package.namelist() else []
    if "json" in kind:
        return [json.dumps(strict_json(content), ensure_ascii=False)]
    if "xml" in kind:
        root = ElementTree.fromstring(content)
        assert not [each for each in root.iter() if "odd-attribute" in each.attrib]
        return list(root.itertext())
    if "csv" in kind:
        return _csv_cells(content.decode("utf-8-sig"))
    return [content.decode()] if kind.startswith("text/") else []


def _csv_cells(text):
    separator = max(",;", key=text.partition("\n")[0].count)
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    formulas = [cell for cell in cells if re.match(r"[=+@]|-(?![\d.,]+$)", cell)]
    assert not formulas, f"a spreadsheet would run {formulas[0]}"
    return cells
