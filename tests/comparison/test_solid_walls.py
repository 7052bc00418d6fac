"""JuPedSim's walls push once, as those of its own plain rooms do."""

import numpy as np
import pytest
import shapely

import pedlaw
from pedlaw.comparison.solid_walls import DEPTH, with_solid_walls
from tests.comparison.crowds import needs_jupedsim, tracks

HALL = shapely.box(-20, -20, 20, 20)


def floor_with(*walls):
    thin = shapely.MultiLineString(walls).buffer(0.01, cap_style="flat", join_style="mitre")
    return HALL.difference(thin)


def replayed(folder, place, *paths, model="jupedsim.social_force"):
    (folder / "walls.yaml").write_text(f"{place}\nspeed: 1.3")
    return pedlaw.replay(tracks(*paths), model=model, walls=folder / "walls.yaml")


@needs_jupedsim
@pytest.mark.parametrize("model", ["social_force", "collision_free_speed", "warp_driver"])
@pytest.mark.parametrize(
    "place",
    [
        "walls: [[[-9, -0.01], [9, -0.01]]]",
        "walls: [[[-9, -0.01], [0.5, -0.01]], [[9, -0.01], [0.5, -0.01]]]",
        f"floor: {HALL - shapely.box(-9, -0.002, 9, 0)}",
    ],
    ids=["line", "pieces", "exported"],
)
def test_a_thin_wall_pushes_as_the_side_of_a_room_does(model, place, tmp_path):
    y = 0.5 if model == "social_force" else 0.25
    path, model = np.linspace((0, y), (2.6, y), 21), f"jupedsim.{model}"
    thin = replayed(tmp_path, place, path, model=model)
    room = replayed(tmp_path, f"floor: {shapely.box(-9, 0, 9, 20)}", path, model=model)
    assert room.data["y"].max() > y + 0.05
    assert thin.data["y"][:10].tolist() == pytest.approx(room.data["y"][:10].tolist(), abs=1e-4)
    assert not any("stay thin" in note for note in thin.notes)


@needs_jupedsim
def test_a_wall_with_people_on_both_sides_pushes_twice_and_a_note_says_so(tmp_path):
    path, wall = np.linspace((0, 0.6), (2.6, 0.6), 21), "walls: [[[-9, 0], [9, 0]]]"
    runs = [replayed(tmp_path, wall, path, *more) for more in ([], [path - (0, 9)])]
    once, twice = (run.data["y"][1] - 0.6 for run in runs)
    assert twice / once == pytest.approx(1 + np.exp(-0.02 / 0.08), rel=0.02)  # its decay length
    assert runs[1].notes[0].startswith("18.0 m of wall have people on both sides")


@pytest.mark.parametrize("angle", [0, 17, 45, 200])
def test_a_corner_is_filled_in_behind_and_keeps_two_faces_within_reach(angle):
    floor, way, corner = (
        shapely.affinity.rotate(shape, angle, (0, 0))
        for shape in (
            floor_with([(0, 8), (0, 0), (8, 0)]),
            shapely.LineString([(1, 7), (1, 1), (7, 1)]),
            shapely.Point(0.3, 0.3),
        )
    )
    solid, still_thin = with_solid_walls(floor, [way])
    ring = shapely.get_coordinates(solid.interiors[0])
    faces = shapely.linestrings(np.stack([ring[:-1], ring[1:]], axis=1))
    assert (shapely.dwithin(faces, corner, 2).sum(), still_thin) == (2, 0)
    assert floor.area - solid.area == pytest.approx(16 * DEPTH + DEPTH**2 / 2, rel=0.01)


@pytest.mark.parametrize(
    ("walls", "ways", "kept"),
    [
        pytest.param(
            [[(0, -9), (0, -0.5)], [(0, 0.5), (0, 9)]],
            [[(-5, 0), (5, 0)]],
            HALL,
            id="a door does not become a corridor",
        ),
        pytest.param(
            [[(-9, y), (9, y)] for y in (0, 1, 6)],
            [[(-8, 0.5), (8, 0.5)], [(-8, 5.5), (8, 5.5)]],
            shapely.box(-9, 0, 9, 6),
            id="a wide passage in which people keep to one side",
        ),
        pytest.param(
            [[(-9, y), (9, y)] for y in (0, 1)],
            [[(-8, -0.5), (8, -0.5)], [(-8, 9), (8, 9)]],
            HALL - shapely.box(-9.1, -0.1, 9.1, 1.1),
            id="a filling ends at the next wall",
        ),
    ],
)
def test_no_passage_that_people_use_is_narrowed(walls, ways, kept):
    floor = floor_with(*walls)
    solid = with_solid_walls(floor, [*map(shapely.LineString, ways)])[0]
    assert (solid & kept).area == pytest.approx((floor & kept).area, abs=0.01)


def test_jupedsims_friction_at_walls_is_reversed_as_the_manual_says(jupedsim):
    model, step = jupedsim.SocialForceModel(), 1e-4
    run = jupedsim.Simulation(model=model, geometry=shapely.box(-9, 0, 9, 9), dt=step)
    stage = run.add_direct_steering_stage()
    journey = run.add_journey(jupedsim.JourneyDescription([stage]))
    body = jupedsim.SocialForceModelAgentParameters(
        position=(0, 0.29), velocity=(1, 0), desired_speed=1, stage_id=stage, journey_id=journey
    )
    agent = run.agent(run.add_agent(body))
    agent.target = (8, 0.29)
    run.iterate()
    braking = -model.friction * (body.radius - 0.29) / body.mass  # Helbing's, at 1 m/s
    assert (agent.model.velocity[0] - 1) / step == pytest.approx(-braking)
