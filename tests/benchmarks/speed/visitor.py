"""One person at the server, over HTTP, with their own cookies."""

import http.cookiejar
import time
import urllib.parse
import urllib.request
import uuid

PATIENCE = 60  # seconds


class Visitor:
    """Redirections are followed. A refusal, a failure or a time-out raises."""

    def __init__(self, site):
        self.site, self.cookies = site, http.cookiejar.CookieJar()
        self.path = ""  # of the last page
        self.waits = []  # the seconds that each answer took
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        )

    def get(self, path):
        return self._open(path, None, {})

    def post(self, path, **fields):
        return self._open(path, urllib.parse.urlencode(fields).encode(), self._token())

    def upload(self, path, file):
        mark = uuid.uuid4().hex
        head = f'--{mark}\r\nContent-Disposition: form-data; name="file"; filename="{file.name}"'
        body = f"{head}\r\n\r\n".encode() + file.read_bytes() + f"\r\n--{mark}--\r\n".encode()
        form = {"Content-Type": f"multipart/form-data; boundary={mark}"}
        return self._open(path, body, self._token() | form)

    def _token(self):
        return {"X-CSRFToken": next(c.value for c in self.cookies if c.name == "csrftoken")}

    def _open(self, path, body, headers):
        started = time.perf_counter()
        request = urllib.request.Request(self.site + path, body, headers)
        with self._opener.open(request, timeout=PATIENCE) as response:
            page, self.path = (
                response.read().decode(errors="replace"),
                response.url.removeprefix(self.site),
            )
        self.waits.append(time.perf_counter() - started)
        return page
