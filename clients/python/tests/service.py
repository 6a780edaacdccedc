"""The service at TAILBOUND_URL, which has the keys that the environment names."""

import json
import os
import urllib.request

URL, ADMIN, CLIENT = (os.environ[name] for name in ("TAILBOUND_URL", "TAILBOUND_ADMIN_KEY", "TAILBOUND_API_KEY"))


def admin(path, body=None, method=None):
    request = urllib.request.Request(
        f"{URL}/v1/experiments{path}",
        body and json.dumps(body).encode(),
        {"Authorization": f"Bearer {ADMIN}", "Content-Type": "application/json"},
        method=method,
    )
    with urllib.request.urlopen(request) as response:
        return json.loads(response.read() or "null")
