"""How large an input may be. Each limit is checked before the memory for it is spent."""

from pedlaw.support.errors import LoadTrajectoryError

MAX_ROWS = 100_000_000
MAX_PEOPLE_IN_FRAME = 1_000_000
MAX_SCENES = 100_000
MAX_BYTES = 16 * 10**9
# A workbook, or one occupant in Pathfinder's JSON, takes many times the room of its text.
MAX_DOCUMENT_BYTES = 10**9
MAX_LINE_LENGTH = 1_000_000
MAX_COLUMNS = 2_000
# Real trajectories compress by 3 to 30 times. Small files may compress as well as they like.
MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 64 * 10**6
MIN_FPS, MAX_FPS = 0.001, 100_000
MAX_METRES = 10**9
MAX_NOTES = 30


def check_rows(rows: float, what: str = "holds") -> None:
    if not rows <= MAX_ROWS:
        raise LoadTrajectoryError(
            f"{what} more than the limit of {MAX_ROWS:,} rows; split it by time"
        )


def check_people_in_frame(people: int) -> None:
    if people > MAX_PEOPLE_IN_FRAME:
        raise LoadTrajectoryError(
            f"one frame holds {people:,} people, more than the limit of {MAX_PEOPLE_IN_FRAME:,}"
        )


def check_scenes(scenes: int) -> None:
    if scenes > MAX_SCENES:
        raise LoadTrajectoryError(
            f"holds more than the limit of {MAX_SCENES:,} scenes; check --scene"
        )


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise LoadTrajectoryError(
            f"has {columns:,} columns, more than the limit of {MAX_COLUMNS:,}"
        )


def check_line(length: int) -> None:
    if length > MAX_LINE_LENGTH:
        raise LoadTrajectoryError(f"has a line longer than the limit of {MAX_LINE_LENGTH:,} bytes")


def check_bytes(size: int, *, document: bool = False) -> None:
    limit = MAX_DOCUMENT_BYTES if document else MAX_BYTES
    if size > limit:
        advice = "export it as CSV" if document else "split it by time"
        raise LoadTrajectoryError(f"holds more than the limit of {limit:,} bytes; {advice}")


def check_expansion(size: int, *, packed: int) -> None:
    """Refuse content that is too large, or far too large for the `packed` bytes it came from."""
    check_bytes(size)
    if size > max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed):
        raise LoadTrajectoryError(
            f"expands to more than the limit of {MAX_EXPANSION} times its size; "
            "if it is genuine, store it uncompressed"
        )


def check_fps(fps: float) -> None:
    if not MIN_FPS <= fps <= MAX_FPS:
        raise LoadTrajectoryError(
            f"its frame rate of {fps:g} fps is outside the limits of {MIN_FPS:g} to {MAX_FPS:,}; "
            "give the true rate with --fps"
        )
