"""Asks Tailbound which arm to use and reports how it went. Tailbound's trouble never becomes an exception."""

from ._call import Call
from ._client import OfflineTailbound, Tailbound
from ._experiment import Experiment
from ._http import TailboundError
from ._values import Report, Stats

__all__ = ["Call", "Experiment", "OfflineTailbound", "Report", "Stats", "Tailbound", "TailboundError"]
