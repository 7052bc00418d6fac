"""From velocities to τ, g, E and the power-law fit."""
