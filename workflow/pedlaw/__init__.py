"""Measure and simulate the power law of pedestrian interactions."""
