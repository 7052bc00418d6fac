"""What contracts say about tables, and the shapes that several outputs share."""

import numpy as np
import pandas as pd

POSITIONS = {"int64": "id frame", "float64": "x y"}
ENERGY = {"float64": "tau observed null g energy"}
RATIOS = {"str": "crowd varied", "float64": "seconds ratio low high observed expected"}


def columns(table):
    """Return the names of a table's columns, in their order, under the name of each type."""
    names = {}
    for name, column in table.items():
        is_text = pd.api.types.infer_dtype(column) == "string"
        names.setdefault("str" if is_text else str(column.dtype), []).append(name)
    return {kind: " ".join(some) for kind, some in names.items()}


def under(prefix, numbers):
    """Return the numbers whose keys start with `prefix.`, without that start."""
    start = f"{prefix}."
    found = {key.removeprefix(start): v for key, v in numbers.items() if key.startswith(start)}
    assert found, f"no key starts with {start}"
    return found


def assert_same(found, expected, rtol=1e-6):
    """Both must hold the same values in the same places, and at least one that is a number."""
    found, expected = (np.asarray(values, dtype=float) for values in (found, expected))
    assert found.shape == expected.shape
    assert np.isfinite(expected).any()
    np.testing.assert_allclose(found, expected, rtol=rtol, atol=1e-9)


def assert_positions(data):
    assert columns(data) == POSITIONS
    index = data.set_index(["id", "frame"]).index
    assert index.is_unique
    assert index.is_monotonic_increasing
    assert np.isfinite(data).all(axis=None)


def assert_energy(table, width):
    """τ runs from 0 to 8 s, and E = ln(1/g) wherever both sides have a count."""
    assert_same(table["tau"], np.arange(round(8 / width) + 1) * width)
    empty = (table[["observed", "null"]] == 0).any(axis=1)
    assert table["energy"].isna().equals(empty)
    assert_same(table["energy"][~empty], -np.log(table["g"][~empty]))
