"""What the name of a column says: its role, and its unit."""

import re
from dataclasses import dataclass
from unicodedata import normalize

from pedlaw.trajectories.units import DEGREES, PIXELS, unit_named

_WHO = "(track(er|ing|let)?|traj(ectory)?|pers(on)?|ped(estrian)?|agent|walker|participant|subject)"
_PLACE = "(pos(ition)?|coord(inate)?s?|world|loc(ation)?|cent(er|re|roid)|ground|global|est)"
# For each role, the names that mean it, best first. A bare "id" may only number the rows.
VOCABULARY = {
    "id": [
        f"{_WHO}(id|no|nr|num|number|index)|id{_WHO}",
        "id",
        f"{_WHO}|particle|pid|(obj(ect)?|tag|user)id|uu?id",
        "name",
    ],
    "frame": ["frames?|fr|frm|frame(id|no|nr|num|number|idx|index)", "(time)?step|tick|bild"],
    "time": [
        "time|t|simtime|simsec|(elapsed)?seconds|zeit",
        "timestamp|datetime|ts|elapsed(time)?",
    ],
    "x": ["x", f"px|{_PLACE}x|x{_PLACE}|easting", "(px|pix|pixel|image|img)x", "lon|lng|longitude"],
    "y": ["y", f"py|{_PLACE}y|y{_PLACE}|northing", "(px|pix|pixel|image|img)y", "lat|latitude"],
    "fps": ["fps|framerate"],
    "unit": ["units?"],
}
# The last two kinds of name for x and y imply a unit.
IMPLIED_UNITS = {2: PIXELS, 3: DEGREES}
BRACKETED = re.compile(r"(.+?)[(\[](?:in )?([^()\[\]]*)[)\]]")
SUFFIXED = re.compile(r"(.+?)(?:[ _]in[ _]|[/_ .,-]+)([^\W\d_]+|°)")


@dataclass(frozen=True)
class Heading:
    """`unit` is a known symbol, or whatever stood in brackets. A lower `rank` is a surer name."""

    role: str | None
    unit: str | None = None
    rank: int = 0


def read_heading(name: str) -> Heading:
    stem, unit = _split_unit(normalize("NFKC", name[:100]).strip().lower())
    word = re.sub(r"[\W_]", "", stem)
    for role, patterns in VOCABULARY.items():
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, word):
                if role in ("x", "y"):
                    unit = unit or IMPLIED_UNITS.get(rank)
                return Heading(role, unit, rank + 10 * (unit in (PIXELS, DEGREES)))
    return Heading(None, unit)


def _split_unit(name: str) -> tuple[str, str | None]:
    if bracketed := BRACKETED.fullmatch(name):
        return bracketed[1], unit_named(bracketed[2]) or bracketed[2].strip(" -") or None
    suffixed = SUFFIXED.fullmatch(name)
    if suffixed and (unit := unit_named(suffixed[2])):
        return suffixed[1], unit
    return name, None


def roles_named(names: list[str]) -> set[str]:
    """Which of id, frame, time, x and y the names mention."""
    roles = {read_heading(name).role for name in names}
    return {role for role in ("id", "frame", "time", "x", "y") if role in roles}
