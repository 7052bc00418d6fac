"""`pedlaw inspect`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pedlaw.cli.options import Json, answer
from pedlaw.cli.reading import with_reading_options
from pedlaw.support.terminal import printable, progress_bar, tell

SCENES_SHOWN = 30


@with_reading_options
def inspect(
    file: Annotated[Path, typer.Argument(help="A file of trajectories, or a folder of them.")],
    *,
    reading: dict[str, Any],
    as_json: Json = False,
) -> None:
    """Show what was read from a file, scene by scene, and what is odd about it.

    The other commands read it the same way, so try the options here first.

    \b
    Examples:
      pedlaw inspect run.txt --fps 25 --unit cm
      pedlaw inspect annotations.txt --fps 30 --scale 0.04 --start 60 --end 180
    """
    with progress_bar("Reading"):
        from pedlaw.trajectories.reading import read_scenes
        from pedlaw.trajectories.scenes import notes_of
        from pedlaw.trajectories.table import combined_overview, describe, overview

        scenes = read_scenes(file, **reading)
        by_scene = [{"name": scene.name, **overview(scene)} for scene in scenes]
    facts, notes = combined_overview(scenes, by_scene), notes_of(scenes)
    tell(*notes)
    count = f"{len(scenes):,} scenes, " * (len(scenes) > 1)
    facts |= {"scenes": len(scenes), "by_scene": by_scene, "notes": notes}
    answer(f"{file}: {count}{describe(facts)}", facts, as_json)
    for one in by_scene[:SCENES_SHOWN] if count and not as_json else ():
        print(printable(f"  {one['name']}: {describe(one)}"))
    if len(scenes) > SCENES_SHOWN and not as_json:
        print("  … and more, which --json lists.")
