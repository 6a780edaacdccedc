import http.client
import json
import logging
import select
import threading
from typing import Any
from urllib.parse import urlsplit

TIMEOUT = 5.0
MOST_WARNINGS = 100

Json = dict[str, Any]


class TailboundError(Exception):
    """The service did not take a request. `status` is None if it gave no answer that makes sense."""

    def __init__(self, message: str, status: int | None = None, *, was_sent: bool = True) -> None:
        super().__init__(message)
        self.status = status
        self.was_sent = was_sent

    @property
    def is_refusal(self) -> bool:
        """Whether sending the same again cannot help."""
        return self.status is not None and 400 <= self.status < 500 and self.status not in (408, 429)


class Http:
    """Requests under one path, with a connection for each thread."""

    def __init__(self, url: str, api_key: str | None) -> None:
        self._url = urlsplit(url)
        self._headers = {"Content-Type": "application/json"}
        if api_key:
            self._headers["Authorization"] = f"Bearer {api_key.strip()}"
        self._own = threading.local()
        self._warned: set[str] = set()

    def send(
        self, method: str, path: str, body: Json | None = None, *, key: str | None = None, expect: str = ""
    ) -> Any:
        """Returns the reply's field `expect`, which also tells it from a stranger's. Without one, it expects a 204."""
        link = self._connection()
        try:
            headers = self._headers | {"Idempotency-Key": key} if key else self._headers
            link.request(method, self._url.path + path, None if body is None else json.dumps(body).encode(), headers)
            response = link.getresponse()
            text = response.read()
            reply = None if response.status == 204 else json.loads(text) if text.startswith(b"{") else {}
            if response.status >= 300:
                problem = reply or {}
                # An ingress can answer 404 during a deploy, and that will pass.
                is_own = response.status == 413 or str(problem.get("type")).startswith("urn:tailbound:")
                raise TailboundError(
                    f"{response.status} {problem.get('detail', response.reason)}", response.status if is_own else None
                )
            return None if reply is None and not expect else (reply or {})[expect]
        except (OSError, http.client.HTTPException, ValueError, KeyError) as error:
            link.close()
            raise TailboundError(f"no usable answer ({type(error).__name__})") from error

    def warn(self, message: str) -> None:
        """Each message is logged once."""
        if message not in self._warned and len(self._warned) < MOST_WARNINGS:
            self._warned.add(message)
            logging.getLogger("tailbound").warning("Tailbound, at %s: %s", self._url.path, message)

    def hang_up(self) -> None:
        """For a thread that is ending."""
        if link := getattr(self._own, "link", None):
            link.close()

    def _connection(self) -> http.client.HTTPConnection:
        link: http.client.HTTPConnection | None = getattr(self._own, "link", None)
        if link is None:
            kind = http.client.HTTPSConnection if self._url.scheme == "https" else http.client.HTTPConnection
            link = self._own.link = kind(self._url.netloc, timeout=TIMEOUT)
        try:
            if link.sock is not None and _was_closed(link.sock.fileno()):
                link.close()
            if link.sock is None:
                link.connect()
        except (OSError, ValueError) as error:
            link.close()
            raise TailboundError(f"no connection ({type(error).__name__})", was_sent=False) from error
        return link


def _was_closed(descriptor: int) -> bool:
    """An idle connection has something to read only when the other side has closed it."""
    if not hasattr(select, "poll"):
        return bool(select.select([descriptor], [], [], 0)[0])
    poll = select.poll()
    poll.register(descriptor, select.POLLIN)
    return bool(poll.poll(0))
