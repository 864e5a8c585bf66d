"""Reads an office page as a browser would, and sends its forms."""

from html.parser import HTMLParser

from support.places import RECORDS
from support.web import PAGE

AFTER_THE_RECORDS = "2026-12-01T09:00:00+03:00"
HOSTILE = "<img src=x onerror=alert(1)>\"'{{7*7}}"


class Page(HTMLParser):
    """The text, links and forms of `<main>`."""

    def __init__(self, client, answer):
        super().__init__()
        self.client, self.answer, self.status = client, answer, answer.status_code
        self.address = answer.url.raw_path.decode()
        self.links, self.forms, self.tags, self._text, self._open = [], [], [], [], None
        self.feed(answer.text.partition("<main")[2].partition(">")[2].partition("</main>")[0])
        self.text = " ".join("".join(self._text).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.tags.append(tag)
        if tag == "a":
            self.links.append(given["href"])
        elif tag == "form":
            self.forms.append((given.get("action"), {}))
        elif tag in ("select", "textarea"):
            self._open = tag, given["name"]
            self.forms[-1][1][given["name"]] = ""
        elif tag == "option" and "selected" in given:
            self.forms[-1][1][self._open[1]] = given["value"]
        elif tag == "input" and (given["type"] not in ("checkbox", "radio") or "checked" in given):
            self.forms[-1][1][given["name"]] = given.get("value", "")

    def handle_endtag(self, tag):
        self._open = None if tag in ("select", "textarea") else self._open
        self._text.append(" " * (tag in ("dt", "dd", "td", "th", "p", "h1", "h2")))

    def handle_data(self, data):
        self._text.append(data)
        if self._open and self._open[0] == "textarea":
            self.forms[-1][1][self._open[1]] += data

    def form(self, action, **having):
        (found,) = (
            values
            for to, values in self.forms
            if to.endswith(action) and having.items() <= values.items()
        )
        return found

    def send(self, action, having=None, **typed):
        values = self.form(action, **having or {})
        to = next(to for to, each in self.forms if each is values)
        return post(self.client, to, values | typed)


def get(client, address, **query):
    answer = client.get(address, params=query or None, headers=PAGE, follow_redirects=True)
    return Page(client, answer)


def post(client, address, values=None, files=None):
    answer = client.post(address, data=values, files=files, headers=PAGE, follow_redirects=True)
    return Page(client, answer)


def imported(web, name="standard-clay", **fields):
    return web.bench.imported(RECORDS / f"{name}.jsonl", **fields)[0].id
