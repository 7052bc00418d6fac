"""How far the measured law holds: other nulls, estimators, settings, crowds and models."""
