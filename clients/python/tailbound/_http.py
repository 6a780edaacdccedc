import base64
import http.client
import json
import select
import threading
import time
import urllib.request
from collections.abc import Callable
from datetime import datetime, timezone
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import quote, unquote, urlsplit

TIMEOUT = 5.0

# A gateway that asks for a longer wait is tried again after this one, in seconds.
LONGEST_WAIT = 300.0

Json = dict[str, Any]
ApiKey = str | Callable[[], str | None] | None


class TailboundError(Exception):
    """The service did not take a request. `status` is None unless the service itself answered."""

    def __init__(
        self, message: str, status: int | None = None, *, was_sent: bool = True, any_status: int | None = None
    ) -> None:
        super().__init__(message)
        self.status = status
        self.was_sent = was_sent
        self._any_status = any_status or status or 0

    @property
    def is_refusal(self) -> bool:
        """Whether sending the same again cannot help. A key that is refused now may be good after a rotation."""
        return self.status is not None and 400 <= self.status < 500 and self.status not in (401, 403, 408, 429)

    @property
    def may_have_worked(self) -> bool:
        return self.was_sent and not 300 <= self._any_status < 500

    @property
    def is_servers_error(self) -> bool:
        return self._any_status == 500

    @property
    def may_be_about_the_request(self) -> bool:
        """Whether the answer, which may be a gateway's, could be meant for this one request."""
        return 300 <= self._any_status < 502 and self._any_status not in (401, 408, 429)


class Server:
    """The service's address and key, which all of a client's experiments share."""

    def __init__(self, url: str, api_key: ApiKey) -> None:
        self.url = urlsplit(url.rstrip("/"))
        if (
            self.url.scheme not in ("http", "https")
            or not self.url.hostname
            or self.url.port == 0
            or self.url.username is not None
        ):
            raise ValueError("the URL must be http or https, with a host and no user")
        self.is_answering = False
        self._api_key = api_key
        self._proxy_headers: dict[str, str] = {}
        self._proxy: str | None = None
        proxy = urllib.request.getproxies().get(self.url.scheme)
        if proxy and not urllib.request.proxy_bypass(self.url.netloc):
            parts = urlsplit(proxy if "://" in proxy else "http://" + proxy)
            self._proxy = parts.netloc.rpartition("@")[2]
            if parts.username is not None:
                login = base64.b64encode(unquote(f"{parts.username}:{parts.password or ''}").encode()).decode()
                self._proxy_headers["Proxy-Authorization"] = f"Basic {login}"

    def new_connection(self) -> http.client.HTTPConnection:
        if self.url.scheme == "http":
            return http.client.HTTPConnection(self._proxy or self.url.netloc, timeout=TIMEOUT)
        link = http.client.HTTPSConnection(self._proxy or self.url.netloc, timeout=TIMEOUT)
        if self._proxy:
            link.set_tunnel(self.url.netloc, headers=self._proxy_headers)
        return link

    def address(self, path: str) -> tuple[str, dict[str, str]]:
        """The target and the headers of a request."""
        try:
            key = self._api_key() if callable(self._api_key) else self._api_key
            headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {key.strip()}"} if key else {})
        except Exception as error:
            raise TailboundError(f"api_key raised {type(error).__name__}", was_sent=False) from error
        if self._proxy and self.url.scheme == "http":
            return self.url.geturl() + path, headers | self._proxy_headers
        return self.url.path + path, headers


class Http:
    """Requests about one experiment, with a connection for each thread. Without a key, they go to the list of experiments."""

    def __init__(self, server: Server, key: str | None, warn: Callable[[str], None]) -> None:
        self.server = server
        self.warn = warn
        self._path = "/v1/experiments" + ("" if key is None else "/" + quote(key, safe=""))
        self._own = threading.local()
        self._quiet_until = float("-inf")

    def send(
        self, method: str, path: str, body: Json | None = None, *, key: str | None = None, expect: str = ""
    ) -> Json:
        """The reply must have the field `expect`, which tells it from a stranger's. Without one, it must be a 204."""
        try:
            reply = self._exchange(method, path, body, key, expect)
        except TailboundError as error:
            self.server.is_answering = error.is_refusal
            raise
        self.server.is_answering = True
        return reply

    def hang_up(self) -> None:
        """For a thread that is ending."""
        if link := getattr(self._own, "link", None):
            link.close()

    def _exchange(self, method: str, path: str, body: Json | None, key: str | None, expect: str) -> Json:
        if time.monotonic() < self._quiet_until:
            raise TailboundError("a gateway has asked for a wait, with Retry-After", was_sent=False)
        target, headers = self.server.address(self._path + path)
        link = self._connection()
        try:
            headers |= {"Idempotency-Key": key} if key else {}
            link.request(method, target, None if body is None else json.dumps(body).encode(), headers)
            response = link.getresponse()
            text = response.read()
            reply: Json = json.loads(text) if text.startswith(b"{") else {}
        except (OSError, http.client.HTTPException, ValueError) as error:
            link.close()
            raise TailboundError(f"no usable answer ({type(error).__name__})") from error
        if response.status >= 300:
            raise self._error(response, reply)
        if not (expect in reply if expect else response.status == 204):
            raise TailboundError("no usable answer")
        return reply

    def _error(self, response: http.client.HTTPResponse, problem: Json) -> TailboundError:
        # An ingress can answer 404 during a deploy, and that will pass.
        is_own = response.status == 413 or str(problem.get("type")).startswith("urn:tailbound:")
        if not is_own and (wait := seconds_in(response.getheader("Retry-After", ""))):
            self._quiet_until = time.monotonic() + min(LONGEST_WAIT, wait)
        return TailboundError(
            f"{response.status} {problem.get('detail', response.reason)}",
            response.status if is_own else None,
            any_status=response.status,
        )

    def _connection(self) -> http.client.HTTPConnection:
        link: http.client.HTTPConnection | None = getattr(self._own, "link", None)
        try:
            if link is not None and link.sock is not None and not _was_closed(link.sock.fileno()):
                return link
            self.hang_up()
            link = self._own.link = self.server.new_connection()
            link.connect()
        except (OSError, http.client.HTTPException, ValueError) as error:
            self.hang_up()
            raise TailboundError(f"no connection ({error})", was_sent=False) from error
        return link


def seconds_in(retry_after: str) -> float | None:
    """The header has either seconds or a date."""
    try:
        if retry_after.replace(".", "", 1).isdigit():
            return float(retry_after)
        return max(0, (parsedate_to_datetime(retry_after) - datetime.now(timezone.utc)).total_seconds())
    except (TypeError, ValueError):
        return None


def _was_closed(descriptor: int) -> bool:
    """An idle connection has something to read only when the other side has closed it."""
    if not hasattr(select, "poll"):
        return bool(select.select([descriptor], [], [], 0)[0])
    poll = select.poll()
    poll.register(descriptor, select.POLLIN)
    return bool(poll.poll(0))
