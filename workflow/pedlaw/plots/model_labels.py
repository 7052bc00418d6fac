"""The name and the colour that each model has in figures and pages."""

from collections.abc import Collection
from itertools import cycle

from pedlaw.plots.style import COLOURS

MODEL_NAMES = {
    "helbing": "Social force (Helbing)",
    "moussaid": "Heuristic model (Moussaïd)",
    "least_effort": "Least effort (Guy)",
    "powerlaw": "Power law",
    "headway": "Headway model (ours)",
}


def model_label(model: str) -> str:
    """Return the name that readers see for the model that `--model` calls `model`."""
    plain = model.replace("jupedsim.", "JuPedSim ").replace("_", " ")
    return MODEL_NAMES.get(model, "No reaction" if model == "none" else plain)


def model_colours(models: Collection[str]) -> dict[str, str]:
    """Return each model's colour. A built-in model keeps its own, whichever others are drawn."""
    colours = dict(zip(dict.fromkeys([*MODEL_NAMES, *models]), cycle(COLOURS)))
    return {model: colours[model] for model in models}
