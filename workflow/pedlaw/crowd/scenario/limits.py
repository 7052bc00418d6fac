"""How large a simulation may be. Past a limit it is refused.

Steps and rows of output (about 50 bytes each in memory) are counted from each person's entry to
their `until` or the time limit. The limits on a group's exits are in `schema.py`.
"""

from pedlaw.support.errors import PedlawError

MAX_PEOPLE = 1_000_000
MAX_WALL_SEGMENTS = 10_000
MAX_STEPS = 100_000_000
MAX_AGENT_STEPS = 100_000_000_000
MAX_ROWS = 100_000_000
MAX_NEIGHBOUR_ENTRIES = 500_000_000  # in all cells' lists
MAX_PAIRS_IN_A_CELL = 100_000_000
MAX_COORDINATE = 1e8  # m; beyond any map's, and float64 still resolves a micrometre
MAX_SCENARIO_VALUES = 1_000_000


def refuse_past(
    limit: int,
    amount: float,
    what: str,
    *,
    source: str,
    advice: str,
    error: type[PedlawError] = PedlawError,
) -> None:
    if amount > limit:
        raise error(f"{source}: {amount:,.0f} {what}, past the limit of {limit:,}; {advice}")
