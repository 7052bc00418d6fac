"""Compare a default run's numbers with the committed ones: `python -m tests.regression`."""

import argparse
import json
import sys
from pathlib import Path

import pandas as pd

from pedlaw.plots.analysis import REFERENCE_CURVES
from pedlaw.support.files import write_text
from tests.conftest import mirror
from tests.regression.compare import check_released_keys, compare, time_step_check
from tests.regression.values import as_table, guarded_values, not_in_this_run, reference_curves

EXPECTED = Path(__file__).with_name("expected.csv")
RELEASED = mirror().parent / "released"


def by_point(curves):
    points = curves.itertuples()
    return as_table([(f"reference/{p.group}: {p.tau:g} s", p.energy, None, None) for p in points])


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.regression", description=__doc__)
    parser.add_argument("results", nargs="?", type=Path, default=Path("results"))
    parser.add_argument("--accept", action="store_true", help="store the new values")
    parser.add_argument("--other-crowds", action="store_true", help="fail without that target")
    results, accept, other_crowds = vars(parser.parse_args()).values()
    try:
        curves, found = reference_curves(results), guarded_values(results, every=1)
    except FileNotFoundError as error:
        sys.exit(f"{error.filename}: is missing; run the whole study first")

    numbers = json.loads((results / "numbers.json").read_bytes())
    if missing := numbers.get("study.missing_files"):
        sys.exit(f"This study lacks {missing}; run the whole study first")
    if other_crowds and "other_crowds.one_exponent" not in numbers:
        sys.exit("This study lacks the answers of the target other_crowds; build it first")
    check_released_keys(numbers, RELEASED)
    stored = pd.read_csv(EXPECTED, index_col="key").astype(float)
    aside = not_in_this_run(stored, numbers)
    table = pd.concat(
        [
            compare(stored[~aside], found),
            compare(by_point(pd.read_csv(REFERENCE_CURVES)), by_point(curves)),
            time_step_check(found),
        ]
    )
    moved = (table["found"] - table["expected"]).abs() > 1e-5 * table["expected"].abs() + 1e-9
    shown = table[table["fails"] | (moved & accept)]
    if len(shown):
        print(shown.to_string(float_format="{:.5g}".format))
    print(f"{table['fails'].sum()} of {len(table)} values are outside their tolerance.")
    if accept:
        write_text(
            pd.concat([guarded_values(results), stored[aside]]).to_csv(float_format="%.7g"),
            EXPECTED,
        )
        write_text(curves.to_csv(index=False, float_format="%.7g"), REFERENCE_CURVES)
        print(f"Stored the new values in {EXPECTED.name} and {REFERENCE_CURVES.name}.")
    elif table["fails"].any():
        sys.exit("If the change is meant, run this again with --accept.")


if __name__ == "__main__":
    main()
