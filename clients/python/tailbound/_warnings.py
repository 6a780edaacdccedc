import logging

MOST_WARNINGS = 100


class Warnings:
    """Logs each of one experiment's troubles once."""

    def __init__(self, key: str) -> None:
        self._key = key
        self._logged: set[str] = set()

    def warn(self, message: str) -> None:
        if message not in self._logged and len(self._logged) < MOST_WARNINGS:
            self._logged.add(message)
            logging.getLogger("tailbound").warning("Tailbound, experiment %r: %s", self._key, message)
