"""What the name of a column says: its role, and its unit."""

import re
from dataclasses import dataclass
from unicodedata import normalize

from pedlaw.trajectories.units import DEGREES, PIXELS, unit_named
from pedlaw.trajectories.wording import bare

_WHO = "(track(er|ing|let)?|traj(ectory)?|pers(on)?|ped(estrian)?|agent|walker|participant|subject)"
_PLACE = "(pos(ition)?|coord(inate)?s?|world|loc(ation)?|cent(er|re|roid)|ground|global|est)"
# For each role, the names that mean it, best first. A bare "id" may only number the rows.
VOCABULARY = {
    "id": [
        f"{_WHO}(id|identifier|no|nr|num|number|index)|id{_WHO}",
        "id",
        f"{_WHO}|particle|pid|(obj(ect)?|tag|user)id(entifier)?|tracked(obj(ect)?|{_WHO})(id)?|uu?id",
        "name",
    ],
    "frame": ["frames?|fr|frm|frame(id|no|nr|num|number|idx|index)", "(time)?step|tick|bild"],
    "time": [
        "time|t|simtime|simsec|(elapsed)?seconds|zeit",
        "(timestamp|datetime)(utc)?|timesteptime|ts|elapsed(time)?",
    ],
    **{
        axis: [
            axis,
            f"p{axis}|{_PLACE}{axis}|{axis}{_PLACE}|{on_a_map}",
            f"(px|pix|pixel|image|img){axis}",
            on_the_globe,
            f"{_WHO}{axis}",
        ]
        for axis, on_a_map, on_the_globe in (
            ("x", "easting", "lon|lng|longitude"),
            ("y", "northing", "lat|latitude"),
        )
    },
    "z": [f"p?z|{_PLACE}z|z{_PLACE}|{_WHO}z|coordcentz|elevation|altitude"],
    "fps": ["fps|framerate"],
    "unit": ["units?"],
}
# Two kinds of name for x and y imply a unit.
IMPLIED_UNITS = {2: PIXELS, 3: DEGREES}
# Vadere ends a name with the number of the processor that wrote the column.
PROCESSOR = re.compile(r"-pid\d+$")
BRACKETED = re.compile(r"(.+?)[(\[](?:in )?([^()\[\]]*)[)\]]")
SUFFIXED = re.compile(r"(.+?)(?:[ _]in[ _]|[/_ .,-]+)([^\W\d_]+|°)")
# As in "timestampms" or "posxmm". One letter is no unit there: "timestamps" is a plural.
GLUED = re.compile(rf"(time(?:stamp)?|{_PLACE}?_?[xyz])[a-z]{{2,}}")
# One axis of one person in a wide table: "x1", "x_ann", "ann.x", "P1X", or "x" over and over.
_SEPARATOR = r"[\s_.:/-]"
AXIS_FIRST = re.compile(rf"(?:{_PLACE}_?)?(?P<axis>[xy])(?:{_SEPARATOR}+|(?=\d|p\d|$))(?P<who>.*)")
AXIS_LAST = re.compile(rf"(?P<who>.*?)(?:{_SEPARATOR}+|(?<=\d))(?:{_PLACE}_?)?(?P<axis>[xy])")
NOT_A_PERSON = re.compile(
    r"(?<![a-z])(v|vel(ocity)?|speed|acc(el(eration)?)?|gyro?(scope)?|mag|rot(ation)?|ori"
    r"|min|max|std|var|err(or)?|raw|smooth(ed)?|filt(ered)?|start|end|goal|target)(?![a-z])"
)


@dataclass(frozen=True)
class Heading:
    """`unit` is a known symbol, or whatever stood in brackets. A lower `rank` is a surer name."""

    role: str | None
    unit: str | None = None
    rank: int = 0


def read_heading(name: str) -> Heading:
    stem, unit = _split_unit(PROCESSOR.sub("", normalize("NFKC", name[:100]).strip().lower()))
    word = bare(stem)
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
    if (glued := GLUED.fullmatch(name)) and (unit := unit_named(name[len(glued[1]) :])):
        return glued[1], unit
    return name, None


def roles_named(names: list[str]) -> set[str]:
    """Return which of id, frame, time, x and y the names mention."""
    roles = {read_heading(name).role for name in names}
    return {role for role in ("id", "frame", "time", "x", "y") if role in roles}


def people_named(names: list[str]) -> dict[str, tuple[int, int]]:
    """Return each person's columns of x and y if the table is wide, and otherwise nothing."""
    roles = [read_heading(name).role for name in names]
    found: dict[str, dict[str, list[int]]] = {}
    for index, name in enumerate(names):
        stem = _split_unit(name[:100].strip().lower())[0].strip()
        match = AXIS_FIRST.fullmatch(stem) or AXIS_LAST.fullmatch(stem)
        if match and not NOT_A_PERSON.search(match["who"]):
            found.setdefault(match["who"], {"x": [], "y": []})[match["axis"]].append(index)
    # Beside one plain x, only the "x.1" that pandas makes of a repeated name is another person.
    repeated = any(re.fullmatch(r"x\.\d+", name.lower()) for name in names)
    if "id" in roles or (roles.count("x") == 1 and not repeated):
        return {}
    pairs = [
        (who, pair)
        for who, axes in found.items()
        for pair in zip(axes["x"], axes["y"], strict=False)
        if repeated or not who or roles[pair[0]] is None
    ]
    if len(pairs) < 2:
        return {}
    if all(who for who, _ in pairs) and len(dict(pairs)) == len(pairs):
        return dict(pairs)
    return {str(number): pair for number, pair in enumerate(sorted(p for _, p in pairs), start=1)}
