"""SUMO's floating car data as XML: each `timestep` holds `person` and `vehicle` elements."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NoReturn
from xml.parsers import expat

from pedlaw.support.errors import LoadTrajectoryError
from pedlaw.trajectories import limits
from pedlaw.trajectories.formats import BY_SIGNATURE, Format, RawRecording, ReadOptions, SourceFile
from pedlaw.trajectories.parsing.batches import Filter, records_table
from pedlaw.trajectories.parsing.tables import read_table
from pedlaw.trajectories.units import DEGREES
from pedlaw.trajectories.wording import quoted

ROOT = "fcd-export"
NAMES = ["element", "time [s]", "id", "x", "y", "type", "edge"]
# SUMO repeats its options in a comment at the top.
IN_DEGREES = re.compile(r'fcd-output\.geo\s+value="(true|1)"')
BLOCK_CHARACTERS = 2**18
DEEPEST = 100


def _recognises(source: SourceFile) -> bool:
    top = " ".join(source.first_lines[:20])
    return re.match(rf"\s*<(\?xml|!--|!DOCTYPE (?!html)|{ROOT})", top) is not None


class _Elements:
    """Turns the elements that expat meets into records."""

    def __init__(self) -> None:
        self.records: list[tuple] = []
        self.time: str | None = None
        self.vehicle_at: tuple | None = None
        self.opened, self.closed = 0, list[str]()
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.root
        self.parser.EndElementHandler = self.closed.append
        self.parser.StartDoctypeDeclHandler = self.refuse_doctype

    def refuse_doctype(self, *_: object) -> NoReturn:
        raise LoadTrajectoryError(
            "has a DOCTYPE, which SUMO never writes; its entities are not expanded"
        )

    def root(self, tag: str, _: dict[str, str]) -> None:
        if tag != ROOT:
            raise LoadTrajectoryError(f"is XML of {quoted(tag)}, not SUMO's {ROOT}; save it as CSV")
        self.parser.StartElementHandler = self.element

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        self.opened += 1
        get = attributes.get
        if tag == "timestep":
            self.time, self.vehicle_at = get("time"), None
        elif tag in ("person", "vehicle", "container"):
            at = get("x"), get("y")
            if tag == "vehicle":
                self.vehicle_at = at
            # Riders follow their vehicle and share its position, but name it only on request.
            elif tag == "person" and (get("vehicle") or at == self.vehicle_at):
                tag = "passenger"
            line = self.parser.CurrentLineNumber
            self.records.append((tag, self.time, get("id"), *at, get("type"), get("edge"), line))

    def feed(self, text: str, is_last: bool = False) -> list[tuple]:
        try:
            self.parser.Parse(text, is_last)
        except expat.ExpatError as error:
            raise LoadTrajectoryError(f"is cut off or not well-formed XML ({error})") from None
        self.opened -= len(self.closed)
        self.closed.clear()
        if self.opened > DEEPEST:
            raise LoadTrajectoryError(f"nests elements deeper than the limit of {DEEPEST}")
        records, self.records = self.records, []
        return records


def _records(source: SourceFile) -> Iterator[tuple]:
    elements, fed = _Elements(), 0
    with source.open_text() as file:
        for block in iter(partial(file.read, BLOCK_CHARACTERS), ""):
            text = block if fed else block.lstrip()
            yield from elements.feed(text)
            fed += len(text.encode())
            # Expat holds an unfinished tag or comment in memory, however long it grows.
            limits.check_line(fed - elements.parser.CurrentByteIndex - 4 * BLOCK_CHARACTERS)
    yield from elements.feed("", is_last=True)


def _read(source: SourceFile, options: ReadOptions) -> RawRecording:
    on_foot = Filter(0, lambda element: element == "person", "not of people on foot", lists=True)
    unit = DEGREES if any(map(IN_DEGREES.search, source.first_lines)) else None
    table = records_table(NAMES, partial(_records, source), filters=(on_foot,), unit=unit)
    recording = read_table(table, options)
    recording.usually_metres = True
    return recording


FORMAT = Format(
    title="SUMO XML", recognises=_recognises, read=_read, certainty=BY_SIGNATURE, aliases=("xml",)
)
