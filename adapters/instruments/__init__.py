"""Balances and gauges, through pyserial."""

from .devices import check_port, ports
from .exchange import ask, listen
from .surveying import survey

__all__ = ["ask", "check_port", "listen", "ports", "survey"]
