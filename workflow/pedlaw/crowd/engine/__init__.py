"""Stepping a crowd through time with any model.

A *gate* is a line that people have to cross: a waypoint line of their `route`, or an exit.

Positions and velocities are float64. Interactions are float32, relative to a person nearby, so that
they fill the processor's vectors. The power law tests sixteen neighbours at a time for a collision
course, and computes the force for the few that are on one. With under 1,000 people, the two force
models compute each pair's force once for both. Frames are interpolated linearly within a step.
"""

from pedlaw.moved import forwarding

__getattr__ = forwarding(__name__)
