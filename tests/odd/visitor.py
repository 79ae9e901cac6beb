"""A person who opens every page, follows its links, and types odd things in its forms."""

import re
import traceback
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import Resolver404, resolve
from django_tasks_db.models import DBTaskResult

from fmdsite.jobs import run_waiting_jobs
from tests.odd.files import file_for
from tests.odd.reading import opened
from tests.odd.values import ANYTHING, DAYS, EXTREME_TEXTS, NUMBERS, TEXTS

# What would take away a thing that later pages need is tried, and then undone.
UNDONE = re.compile("delete|remove|revoke|undo|discard|merge|member|watched|cancel")
# These end the session or leave the plant; and whole reports, which are slow, are asked for apart.
LEFT_ALONE = (
    *("logout", "login", "password_change", "set_language", "load_examples", "backup"),
    *("plant_report", "equipment_report"),
)
ODD = {
    "number": list(NUMBERS),
    "date": DAYS,
    "datetime-local": [f"{day}T23:59" for day in DAYS],
    "month": [day[:-3] for day in DAYS],
    "time": ["00:00", "23:59", "24:00"],
}
SOUND = {"number": "3", "date": "2022-03-01", "datetime-local": "2022-03-01T08:00", "time": "08:00"}


def route_of(address):
    parts = urlsplit(address)
    try:
        return None if parts.netloc or parts.scheme else resolve(parts.path)
    except Resolver404:
        return None


class Visitor:
    """`faults` holds whatever went wrong, and `saved` the routes that took an odd form."""

    def __init__(self, client, chance, code):
        self.client, self.chance, self.code = client, chance, code
        self.faults, self.saved = {}, set()
        self.waiting, self._met = [], set()  # addresses and forms

    def walk(self, share):
        """Opens all that was met, then that share of the links and forms that are found."""
        given = len(self.waiting)
        for at, each in enumerate(self.waiting):  # which grows
            if at >= given and self.chance.random() > share:
                continue
            if isinstance(each, str):
                self.open(each)
                self.ask_oddly(each)
            else:
                self.send(each)

    def open(self, address, data=None, *, keep=True, **options):
        """The text that is shown in the end. With `data`, it is a POST."""
        try:
            with transaction.atomic():
                text = self._open(address, data, keep, options)
                transaction.set_rollback(not keep)
        except Exception as error:
            own = [each for each in traceback.extract_tb(error.__traceback__) if _is_ours(each)]
            place = " < ".join(f"{each.filename}:{each.lineno}" for each in own[:-4:-1])
            sent = re.sub(r"(..?)\1{20,}", r"\1…", ascii(data or options or ""))[:1500]
            fault = f"{address[:300]} {sent}\n{error!a:.1500}\nat {place}"
            self.faults.setdefault(place if "/tests/" not in place else ascii(error)[:60], fault)
            return ""
        return text

    def _open(self, address, data, keep, options):
        if data is None:
            response = self.client.get(address, **options)
        else:
            response = self.client.post(address, data, **options)
            run_waiting_jobs()
            failed = DBTaskResult.objects.failed().first()
            assert not failed, failed.traceback[-1200:]
        while target := response.get("Location") or response.get("HX-Redirect"):
            if data is not None and keep:
                self.saved.add(route_of(address).view_name)
            address, data = urljoin(address, target), None
            response = self.client.get(address)
        assert response.status_code < 500, response.status_code
        page, text = opened(response)
        if page and keep and response.status_code == 200:
            self._note(address, page)
        return text

    def _note(self, address, page):
        for link in page.links:
            self.meet(urljoin(address, link))
        for form in page.forms:
            form.action = urljoin(address, form.action)
            names = {each.name for each in form.controls} - {"since", "until"}
            if (route := route_of(form.action)) and self._is_new(route, form.method, names):
                self.waiting.append(form)

    def meet(self, address):
        route = route_of(address)
        if route and route.namespace != "admin":
            asked = parse_qsl(urlsplit(address).query, keep_blank_values=True)
            names = {value if name == "form" else name for name, value in asked}
            if self._is_new(route, "link", names - {"since", "until"}):
                self.waiting.append(address.partition("#")[0])

    def _is_new(self, route, sort, names):
        """Whether it brings a route, a tab, a parameter or a field that was not met before."""
        slug = route.kwargs.get("slug") if route.view_name.endswith("_tab") else ""
        shapes = {(route.view_name, slug, sort, re.sub(r"\d+", "", name)) for name in ("", *names)}
        is_new = route.view_name not in LEFT_ALONE and not shapes <= self._met
        self._met |= shapes
        return is_new

    def ask_oddly(self, address):
        """The same address, with one odd value in its query."""
        path, _mark, query = address.partition("?")
        if asked := dict(parse_qsl(query, keep_blank_values=True)):
            asked[self.chance.choice(list(asked))] = self.chance.choice(ANYTHING)
            self.open(f"{path}?{urlencode(asked)}", keep=False)

    def send(self, form, victim=None):
        """One field gets the oddest, and the others what lets the form through."""
        chance, route = self.chance, route_of(form.action).view_name
        typed = [each for each in form.controls if each.kind in (*ODD, "text", "search")]
        victim = victim or (chance.choice(typed) if typed else None)
        data = {}
        for control in form.controls:
            if control.kind == "file":
                name = f"{chance.choice(list(TEXTS))}.csv"
                value = SimpleUploadedFile(name, file_for(route, chance, self.code))
            elif control is victim:
                value = chance.choice(ODD.get(control.kind) or (*TEXTS, *EXTREME_TEXTS))
            else:
                value = self._harmless(control)
            if value is not None:
                data.setdefault(control.name, []).append(value)
        button = chance.choice(form.buttons or [{}])
        if "name" in button:
            data[button["name"]] = [button.get("value", "")]
        action = urljoin(form.action, button.get("formaction", button.get("hx-post", "")))
        if form.method == "post":
            pressed = f"{route_of(action).view_name} {button.get('name')} {button.get('value')}"
            self.open(action, data, keep=not UNDONE.search(pressed))
        else:
            self.open(f"{action.partition('?')[0]}?{urlencode(data, doseq=True)}")

    def _harmless(self, control):
        chance, is_needed = self.chance, control.required and not control.value
        if control.choices:
            changed = is_needed or chance.random() < 0.15
            return chance.choice(control.choices[-6:]) if changed else control.value
        if control.kind != "text":
            return SOUND.get(control.kind, "") if is_needed else control.value
        if re.search("equipment|machine|parent", control.name):
            return self.code if is_needed else control.value
        is_free = is_needed or (not control.value and chance.random() < 0.4)
        return chance.choice(list(TEXTS)) if is_free else control.value

    def report(self):
        return "\n\n".join(self.faults.values())


def _is_ours(frame):
    return "site-packages" not in frame.filename and "/lib/python" not in frame.filename
