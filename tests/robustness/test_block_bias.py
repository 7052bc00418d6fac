"""The length of the blocks follows from their bias, and from nothing else."""

import pandas as pd
import pytest

from pedlaw.robustness.block_bias import bias_numbers


def trials(exponent, biases, *, crowd="model/streams", steady=True):
    return pd.DataFrame(
        {"crowd": crowd, "steady": steady, "block_seconds": seconds, "exponent": exponent}
        | {"exponent_local": exponent + bias}
        for seconds, bias in zip([5.0, 10.0, 20.0], biases, strict=True)
    )


@pytest.mark.parametrize("exponent", [1.0, 1.6, 2.0])
@pytest.mark.parametrize(
    ("biases", "chosen"),
    [((0.4, 0.1, 0), 10), ((0.1, -0.3, 0), 20), ((0.1, 0.1, 0.3), None), ((0, 0, 0), 5)],
)
def test_the_shortest_length_with_little_bias_is_chosen_wherever_2_is(exponent, biases, chosen):
    found = bias_numbers(trials(exponent, biases), margin=0.2, in_use=10)
    assert (found["chosen_seconds"], found["length_is_the_chosen_one"]) == (chosen, chosen == 10)
    assert found["5.model.streams"] == pytest.approx(biases[0])


def test_runs_that_drift_have_no_say():
    drifting = trials(1, (1, 1, 1), crowd="model/jam", steady=False)
    both = bias_numbers(pd.concat([trials(1, (0, 0, 0)), drifting]), margin=0.2, in_use=5)
    assert (both["chosen_seconds"], both["5.crowds"]) == (5, 1)
    assert bias_numbers(drifting, margin=0.2, in_use=5)["chosen_seconds"] is None
