"""Do the curves of g for different classes of pairs lie on each other?"""

import numpy as np
import pandas as pd
import scipy  # loads its slow parts on first use

from pedlaw.measure.energy import well_sampled


def collapse_test(curves: pd.DataFrame, curve: str, interaction_range: float) -> dict[str, float]:
    """Return the paper's one-way ANOVA between the classes' curves, and their spread.

    The spread is the root mean square, over the bins below `interaction_range` that every
    class has sampled, of the standard deviation of g between the classes.
    """
    rows = curves[curves["curve"] == curve].dropna(subset="g")
    classes = [g.to_numpy() for _, g in rows.groupby("class")["g"]]
    f = p = np.nan
    if len(classes) > 1 and len(rows) > len(classes):
        f, p = scipy.stats.f_oneway(*classes)
    near = well_sampled(rows[rows["centre"] < interaction_range])
    side_by_side = near.pivot(index="centre", columns="class", values="g").dropna()
    spread = np.sqrt(side_by_side.var(axis=1).mean())
    return {"f": f, "dof": len(rows) - len(classes), "p": p, "spread": spread}
