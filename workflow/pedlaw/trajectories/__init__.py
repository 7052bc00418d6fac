"""Files to one checked table of positions, and on to velocities."""
