"""The study's groups as conditions, each recording with its own reading options."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from pedlaw.api.analysis_sources import Experiments
from pedlaw.api.analysis_steps import AnalysisOptions
from pedlaw.api.conditions import compare_conditions
from pedlaw.api.conditions_result import Conditions
from pedlaw.support.errors import PedlawError
from pedlaw.support.notes import WarningNote
from pedlaw.support.provenance import provenance, study_command, watching_reads
from pedlaw.trajectories.reading import read_scenes

Reading = Mapping[str, Any]  # the arguments of `read_scenes`


def compare_groups(
    readings: Mapping[str, Sequence[Reading]],
    settings: Mapping[str, Any],
    inputs: Sequence[str],
    not_taken: Sequence[str],
) -> Conditions:
    """Return what `analyze` does for these groups. `settings` are all that the result rests on."""
    if len(readings) < 2:
        raise PedlawError(
            f"conditions: needs two or more groups, and has {', '.join(readings) or 'none'}; "
            "in config.yaml, give each of your `recordings` a `group`"
        )
    chosen = {key: value for key, value in settings["conditions"].items() if key != "groups"}
    chosen |= settings["pairs"] | settings["kinematics"] | settings["scramble"]
    options = AnalysisOptions.check(chosen, source="conditions")
    if options.pairs and not any(one["labels"] for some in readings.values() for one in some):
        raise PedlawError("conditions.pairs: needs `labels` in the groups' recordings")

    def read(group: str) -> Experiments:
        unlabelled: Reading = {} if options.pairs else {"labels": None}
        return [
            [scene for one in readings[group] for scene in read_scenes(**{**one, **unlabelled})]
        ]

    warning = WarningNote(
        f"These settings do not apply to conditions: {', '.join(not_taken)}. config.yaml lists "
        "those that do, under `conditions`."
    )
    unread: Any = {group: partial(read, group) for group in readings}
    notes = [warning] if not_taken else []
    with watching_reads() as how:
        result = compare_conditions(unread, options, [*map(Path, inputs)], notes=notes)
    given = _without_nulls(settings)
    command = study_command("conditions", given)
    in_effect = result.chosen_options() | _without_nulls(chosen) | how.in_effect()
    record = provenance(command, chosen | in_effect | {"recordings": given["recordings"]}, inputs)
    object.__setattr__(result, "provenance", record)  # as it is frozen
    return result


def _without_nulls(values: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: _without_nulls(value) if isinstance(value, Mapping) else value
        for key, value in values.items()
        if value is not None
    }
