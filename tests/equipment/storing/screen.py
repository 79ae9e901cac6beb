"""The import's pages, used through their HTML as a person with a browser would use them."""

import html
import re
from html.parser import HTMLParser

from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from fmdsite.jobs import run_waiting_jobs


class _Controls(HTMLParser):
    """What the preview's form would send, and the name and choices of each control by its label."""

    def __init__(self, text):
        super().__init__()
        self.values, self.names, self.choices, self.buttons = {}, {}, {}, set()
        self.name = self.option = self.legend = None
        self.feed(text.partition('<form id="preview"')[2].partition("</form>")[0])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "button":
            self.buttons.add(given.get("name"))
        elif tag in ("select", "input"):
            label = self.legend if given.get("type") == "radio" else given.get("aria-label")
            self.name = self.names[label] = given["name"]
        ticked = given.get("type") in ("checkbox", "radio")
        if tag == "option" or (tag == "input" and ticked):
            self.option = given.get("value", "on")
            if "selected" in given or "checked" in given:
                self.values.setdefault(self.name, []).append(self.option)
        elif tag == "input":
            self.values[self.name] = [given.get("value") or ""]

    def handle_data(self, text):
        if self.lasttag == "legend" and text.strip():
            self.legend = text.strip()
        if self.option is not None and text.strip():
            self.choices.setdefault(self.name, {})[text.strip()] = self.option
            self.option = None


class Screen:
    def __init__(self, response):
        """Waits for the worker, if the page does."""
        if "<progress" in response.text:
            run_waiting_jobs()
            batch = response.context["batch"]
            progress = reverse("import_progress", args=[batch.plant_id, batch.pk])
            response = response.client.get(progress, follow=True)
        self.response, self.controls = response, _Controls(response.text)
        self.text = " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())

    @classmethod
    def upload(cls, client, plant, data, name="log.csv"):
        file = {"file": SimpleUploadedFile(name, data)}
        return cls(client.post(reverse("import_start", args=[plant.pk]), file, follow=True))

    @property
    def totals(self):
        shown = re.findall(r'key-label">(.*?)<.*?key-value">(.*?)<', self.response.text, re.DOTALL)
        line = "".join(re.findall(r'<p class="not-given">.*', self.response.text))
        shown += [(label, "—") for label in re.findall("<strong>(.*?)<", line)]
        return {label: " ".join(value.split()) for label, value in shown}

    def _name(self, label):
        """Of the control with this label, or else of the only one whose label holds these words."""
        names = self.controls.names
        (name,) = (
            [names[label]] if label in names else [names[n] for n in names if n and label in n]
        )
        return name

    def chosen(self, label):
        name = self._name(label)
        choices = self.controls.choices[name].items()
        return next((text for text, at in choices if [at] == self.controls.values.get(name)), None)

    def _post(self, changes, press, follow):
        data = dict(self.controls.values)
        for label, text in dict(changes).items():
            name = self._name(label)
            data[name] = (
                self.controls.choices[name][text] if name in self.controls.choices else text
            )
        if press:
            assert press in self.controls.buttons, f"the page has no button to {press}"
            data[press] = "1"
        url = self.response.context["batch"].get_absolute_url()
        return self.response.client.post(url, data, follow=follow)

    def send(self, changes=(), *, press=None):
        """`changes` are the texts to choose or to type, by the label of their control."""
        return Screen(self._post(changes, press, follow=True))

    def accepted(self):
        return self.send(press="accept") if "accept" in self.controls.buttons else self

    def import_as_proposed(self):
        """Gives the messages that the next page would show, which is not drawn."""
        response = self.accepted()._post((), "confirm", follow=False)
        run_waiting_jobs()
        return list(get_messages(response.wsgi_request))
