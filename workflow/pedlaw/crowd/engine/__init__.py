"""Stepping a crowd through time with any model.

A *gate* is a line that people have to cross: a waypoint line of their `route`, or an exit.
"""

from pedlaw.moved import forwarding

__getattr__ = forwarding(__name__)
