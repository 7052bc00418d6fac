"""How far the measured law holds: other baselines, estimators, settings, crowds and models."""
