"""A browser without a screen or a server: it reads the dashboard's HTML, and sends its forms."""

import html
import re
from dataclasses import dataclass, field
from datetime import timedelta
from html.parser import HTMLParser
from urllib.parse import parse_qsl, urljoin, urlsplit

from channels.dashboard import fragments
from channels.dashboard.dispatch import Dispatcher, Request
from channels.dashboard.forms import Form
from channels.dashboard.routes import ROUTES
from rounds.refusal import Refusal
from service.jobs.downloads import draw_part, make_file

WEB_URL = "http://127.0.0.1:8080/"


@dataclass
class Control:
    tag: str
    attributes: dict
    form: dict | None
    text: str = ""
    options: list = field(default_factory=list)
    """For a select, each option's attributes and text."""

    def get(self, name, default=""):
        value = self.attributes.get(name, default)
        return "" if value is None else value

    @property
    def value(self):
        if self.tag == "select":
            chosen = [each for each in self.options if "selected" in each.attributes]
            return (chosen or self.options)[0].get("value")
        if self.tag == "textarea":
            return self.text.removeprefix("\n")
        return self.get("value", "on" if self.get("type") == "checkbox" else "")


class Page(HTMLParser):
    def __init__(self, browser, address, status, body):
        super().__init__()
        self.browser, self.address, self.status, self.html = browser, address, status, body
        self.controls, self.labels, self.links, self.forms = [], [], [], {}
        self._form, self._open = None, []
        self.feed(body)
        shown = re.sub(r"<(head|svg|dialog|select)\b.*?</\1>", " ", body, flags=re.DOTALL)
        self.text = " ".join(html.unescape(re.sub("<[^>]*>", " ", shown)).split())

    def handle_starttag(self, tag, attributes):
        control = Control(tag, dict(attributes), self._form)
        if tag == "form":
            self._form = self.forms[control.get("id", len(self.forms))] = control.attributes
        elif tag in ("input", "select", "textarea", "button"):
            self.controls.append(control)
            for label in self._open:  # a label that wraps its box
                if label.tag == "label":
                    label.options.append(control)
        elif tag == "option":
            self.controls[-1].options.append(control)
        elif tag in ("label", "a"):
            (self.labels if tag == "label" else self.links).append(control)
        if tag in ("textarea", "button", "option", "label", "a"):
            self._open.append(control)

    def handle_endtag(self, tag):
        self._form = None if tag == "form" else self._form
        self._open = [each for each in self._open if each.tag != tag]

    def handle_data(self, data):
        for control in self._open:
            control.text += data

    @property
    def buttons(self):
        return [c.text.strip() for c in self.controls if c.tag == "button" and c.text.strip()]

    def field(self, label):
        for each in self.labels:
            if each.text.strip() == label:
                named = (c for c in self.controls if c.get("id") == each.get("for", None))
                return each.options[0] if each.options else next(named)
        found = [c for c in self.controls if c.tag != "button" and c.get("aria-label") == label]
        assert found, f"no field {label!r} on: {self.text}"
        return found[0]

    def error_beside(self, label):
        described = re.escape(self.field(label).get("aria-describedby"))
        found = re.search(rf'class="error" id="{described}">(.*?)</p>', self.html, re.DOTALL)
        return found and html.unescape(found[1])

    def fill(self, label, value):
        control = self.field(label)
        if control.tag == "select":
            assert value in [option.text for option in control.options]
            for option in control.options:
                option.attributes.pop("selected", None)
                option.attributes |= {"selected": None} if option.text == value else {}
        elif control.tag == "textarea":
            control.text = value
        else:
            control.attributes["value"] = value
        return self

    def tick(self, *labels):
        for label in labels:
            self.field(label).attributes["checked"] = None
        return self

    def sending(self, label):
        """Return the method, the address and the fields that pressing a button sends."""
        named = (c for c in self.controls if label in (c.text.strip(), c.get("aria-label")))
        button = next((control for control in named if control.tag == "button"), None)
        assert button, f"no {label!r} among {self.buttons} on: {self.text}"
        form = self._form_of(button)
        fields = [
            (control.get("name"), control.value)
            for control in self.controls
            if control.get("name")
            and self._form_of(control) is form
            and (control.tag != "button" or control is button)
            and (control.get("type") != "checkbox" or "checked" in control.attributes)
        ]
        return form.get("method", "get"), button.get("formaction") or form["action"], fields

    def press(self, label):
        method, address, fields = self.sending(label)
        if method == "get":
            return self.browser.get(address, fields)
        return self.browser.post(address, fields)

    def click(self, label):
        link = next(each for each in self.links if each.text.strip().startswith(label))
        return self.browser.get(urljoin(self.address, link.get("href")))

    def _form_of(self, control):
        return self.forms[control.get("form")] if control.get("form") else control.form


class Browser:
    def __init__(self, desk):
        self.desk, self.secret = desk, ""

    def sign_in(self, person):
        """Return the page that the person's link leads to."""
        link = re.search(r"http\S+#\w+", person.say("/dashboard"))[0]
        return self.post("/dashboard/open/enter", [("token", urlsplit(link).fragment)])

    def get(self, address, query=()):
        request = self._request(address, is_form=False, query=query)
        return self._follow(address, self._dispatcher.show(request))

    def post(self, address, fields):
        request = self._request(address, is_form=True, fields=fields)
        reply = self._dispatcher.act(request)
        self.desk.settle()
        if isinstance(reply, Refusal):
            reply = self._dispatcher.show(request, reply)
        return self._follow(address, reply)

    @property
    def _dispatcher(self):
        return Dispatcher(self.desk.database, self.desk.installation)

    def _request(self, address, *, is_form, query=(), fields=()):
        self.desk.now += timedelta(seconds=1)
        parts = urlsplit(address)
        for route in ROUTES.values():
            found = re.fullmatch("/" + re.sub(r"{(\w+)}", r"(?P<\1>\\w+)", route.path), parts.path)
            if found and route.is_form == is_form:
                asked = Form([*parse_qsl(parts.query), *query]), Form(fields), self.secret
                return Request(route.name, self.desk.now, found.groupdict(), *asked)
        raise AssertionError(f"no route for {address}")

    def _follow(self, address, reply):
        """Return a page; for a download its name and content; for another site, the address."""
        self.secret = self.secret if reply.cookie is None else reply.cookie
        url = self.desk.database.url.render_as_string(hide_password=False)
        if reply.download:
            return make_file(url, reply.download)
        if reply.location:
            return self.get(reply.location) if reply.location.startswith("/") else reply.location
        body = reply.body.replace(
            fragments.PLACE, draw_part(url, reply.slow_part) if reply.slow_part else ""
        )
        return Page(self, address, reply.status, body)
