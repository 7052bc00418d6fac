"""The study's page says only what its numbers and settings bear out."""

import html
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
import yaml

from pedlaw.measure.settings import WindowRule
from pedlaw.plots.report import bend, changed_settings, report_page
from tests.scorecard.evidence import AGREEING, PAPER, card_of
from tests.scorecard.test_departures import settings_with

FIGURES = (
    "fig1",
    "fig2",
    "fig3",
    "fig4",
    "figS1",
    "figS4",
    "matched",
    "sensitivity",
    "crowds",
    "anticipation",
    "corridor",
)
NUMBERS = AGREEING | {
    "robust.unseen.scenes": 14,
    "robust.unseen.fitted": 13,
    "robust.unseen.median": 1.67,
    "robust.unseen.below_2": 8,
    "robust.unseen.above_2": 0,
    "robust.screening.scenes": 18,
}
settings_of = cache(settings_with)


@pytest.fixture
def page_of(tmp_path):
    def page(numbers, changes="{}", left_out=(), more=()):
        names = ["fig4"] if left_out else [*FIGURES, *more]
        pictures = [tmp_path / f"{name}.png" for name in names]
        for path in pictures:
            path.write_bytes(b"picture")
        return report_page(
            numbers=numbers,
            scorecard=card_of(numbers).reset_index(),
            scenes=pd.DataFrame(),
            pictures=pictures,
            settings=settings_of(changes),
            left_out=left_out,
            defaults=settings_of("{}"),
            paper=PAPER,
            versions={},
            checksums={},
        )

    return page


def words_of(page):
    return html.unescape(" ".join(re.sub("<.*?>", "", page.partition("<body>")[2]).split()))


def findings_of(page):
    """The words under each heading of the first screen."""
    boxes = re.findall(r"<h2>What (.*?)</h2>(.*?)</div>", page, flags=re.DOTALL)
    return {heading: words_of("<body>" + points) for heading, points in boxes}


@pytest.mark.parametrize(
    ("changes", "heading", "words"),
    [
        ({}, "reproduces", "rarer than distance alone explains in Outdoor"),
        (
            {"outdoor.anticipation_low": 0.9, "outdoor.anticipation_high": 1.1},
            "does not",
            "no sign of avoiding collision courses in Outdoor.",
        ),
        ({"sim.powerlaw.hallway.lane_order": 0.2}, "does not", "does not form lanes."),
        *(
            ({"outdoor.held_out.power_gain": gain, "outdoor.held_out.power_gain_se": 1}, *said)
            for gain, *said in [
                (3, "reproduces", "better than an exponential for Outdoor."),
                (-3, "does not", "better than a power law for Outdoor."),
                (1, "stays open", "do not choose between"),
            ]
        ),
    ],
)
def test_a_finding_stands_under_the_heading_that_its_numbers_give(page_of, changes, heading, words):
    page = page_of(NUMBERS | changes)
    assert [name for name, points in findings_of(page).items() if words in points] == [heading]
    card = card_of(NUMBERS | changes).query("kind == 'independent'")
    lead = words_of(page.partition("<h2")[0])
    assert f"Of {len(card)} claims" in lead
    assert f" {(card['verdict'] == 'differs').sum()} differ" in lead


def test_an_exponential_is_called_curved_and_a_noisy_power_law_is_not():
    tau = np.arange(40, 281) / 100
    noise = np.random.default_rng(0).normal(0, 0.05, (6, len(tau)))

    def halves(energy):
        return bend(pd.DataFrame({"tau": tau, "energy": energy}), (0.4, 2.8), WindowRule())

    assert not any(halves(tau**-2 + some) for some in noise)
    first, second = halves(4 * np.exp(-1.4 * tau) + noise[0])
    assert (first, second) == pytest.approx((1.4 * 0.9, 1.4 * 2.1), rel=0.2)  # rate × τ


def test_the_stated_settings_make_the_same_study(page_of):
    text = "{pairs: {radius: 0.2}, recordings: {zara03: null, zara01: {cutoff: 0.5}}}"
    changes = changed_settings(settings_of(text), settings_of("{}"))
    assert changes == yaml.safe_load(text)
    assert "pairs: {radius: 0.2}" in words_of(page_of(NUMBERS, text)).partition("All settings")[0]
    assert "no settings of its own" in words_of(page_of(NUMBERS))


def test_a_partial_study_says_so_first_and_has_no_measured_section(page_of):
    numbers = {key: value for key, value in NUMBERS.items() if key.startswith("sim.")}
    page = page_of(numbers, left_out=["A partial study.", "Set <PEDLAW_DATA>."])
    assert words_of(page).startswith("A partial study.Set <PEDLAW_DATA>.")
    assert "not tested" in page
    assert "published their samples" not in page
    assert "no exponent to judge for Outdoor and Bottleneck." in findings_of(page)["stays open"]
    assert not {"other_crowds", "robustness", "anticipation"} & set(re.findall(r'id="(\w+)"', page))
    assert set(re.findall(r'href="#(\w+)"', page)) <= set(re.findall(r'id="(\w+)"', page))


def test_the_page_has_figure_2_first_then_the_papers_order_then_the_additions(page_of):
    in_view = re.sub("<details>.*?</details>", "", page_of(NUMBERS), flags=re.DOTALL)
    ids = re.findall(r'id="(?:figure-)?(\w+)"', in_view)
    papers = ["summary", "fig2", "figures", "fig1", "fig3", "fig4", "figS1", "figS4"]
    assert ids[: len(papers) + 1] == [*papers, "conclusions"]
    assert ids[-2:] == ["scorecard", "provenance"]


def test_only_the_papers_settings_are_called_the_papers(page_of):
    usual, changed = (words_of(page_of(NUMBERS, text)) for text in ("{}", "pairs: {radius: 0.2}"))
    assert "as the paper writes it" in usual
    assert "not the paper's," not in usual
    assert "as the paper writes it" not in changed
    assert "pairs.radius is 0.2, and the paper's is 0.1" in changed


def test_the_median_is_of_the_recordings_that_have_an_exponent(page_of):
    assert "13 give an exponent, with a median of 1.67" in words_of(page_of(NUMBERS))


@pytest.mark.parametrize(
    ("below", "beyond_drift", "words"),
    [(1, 0, "agrees with one"), (8, 1, "neither shows nor rules out"), (8, 8, "more than chance")],
)
def test_universality_is_stated_from_the_local_exponents(page_of, below, beyond_drift, words):
    local = {"fitted": 20, "median": 1.7, "below_2": below, "beyond_drift": beyond_drift}
    more = {f"robust.unseen.local.{name}": value for name, value in local.items()}
    assert words in words_of(page_of(NUMBERS | more | {"robust.unseen.steady": 2}))


@pytest.mark.parametrize(
    ("answer", "verdict"), [("yes", "reproduced"), ("no", "differs"), ("open", "not tested")]
)
def test_other_crowds_take_over_the_row_on_universality(page_of, answer, verdict):
    own = {"inverse_square": answer, "pooled.sources": 9}
    own |= dict.fromkeys(["one_exponent", "power_law", "lanes_set_it"], answer)
    numbers = NUMBERS | {f"other_crowds.{key}": value for key, value in own.items()}
    before, after = card_of(NUMBERS), card_of(numbers)
    assert after.loc["unseen_recordings", "verdict"] == verdict
    assert after.drop("unseen_recordings").equals(before.drop("unseen_recordings"))
    words = words_of(page_of(numbers, more=["other_crowds"]))
    assert f"Is there one exponent? {answer.capitalize()}" in words
    assert "Is there one exponent?" not in words_of(page_of(NUMBERS))


def test_a_scenario_with_an_underscore_is_listed_and_a_variant_is_not(page_of):
    more = {"sim.helbing.my_room.seeds": 5, "sim.powerlaw.hallway_half_step.seeds": 10}
    settings = settings_with("{}")
    settings["simulations"]["more_scenarios"].append("my_room")
    card = card_of(NUMBERS).reset_index().iloc[:, 1:8]  # only the released columns
    facts = {"paper": PAPER, "versions": {}, "checksums": {}, "scenes": pd.DataFrame()}
    page = report_page(
        numbers=NUMBERS | more, scorecard=card, pictures=[], settings=settings, **facts
    )
    assert "<td>my_room</td>" in page
    assert "<td>hallway_half_step</td>" not in page
    assert "<td>bottleneck_100cm</td>" not in page


def test_the_nearest_baseline_may_scramble_the_whole_scene(page_of):
    blocks = {"matched.outdoor.block_seconds": None, "matched.bottleneck.block_seconds": 2.5}
    words = words_of(page_of(NUMBERS | blocks))
    assert words.count("no blocks come nearer") == words.count("inside blocks of 2.5 s") == 1


@pytest.mark.parametrize(
    ("interval", "ratios", "expected"),
    [
        ((1.8, 2.2), (0.2, 0.4), ("reproduces", "compatible with 2", "yes")),
        ((1.2, 1.9), (0.9, 1.2), ("does not", "clearly below 2", "not by this measure")),
        ((2.1, 2.9), (0.5, 0.9), ("does not", "clearly above 2", "undecided")),
        ((0.5, 3.5), (None, None), ("stays open", "do not decide", "undecided")),
        ((None, None), (None, None), ("stays open", "do not decide", "undecided")),
    ],
)
def test_the_conclusions_follow_the_numbers(page_of, interval, ratios, expected):
    keys = ["bootstrap.low", "bootstrap.high", "anticipation_low", "anticipation_high"]
    changes = {f"outdoor.{key}": end for key, end in zip(keys, interval + ratios, strict=True)}
    page, (heading, exponent, anticipates) = page_of(NUMBERS | changes), expected
    assert re.search(rf"{exponent}[^()]*\([^()]*\) for Outdoor", findings_of(page)[heading])
    assert f"Outdoor: {anticipates}." in words_of(page)


@pytest.mark.parametrize(
    ("exponent", "low", "words"),
    [
        (2.2, 0.9, "exponent does not tell the two apart, and the ratio does."),
        (2.3, 0.3, "exponent tells the two apart, and the ratio does not."),
    ],
)
def test_what_tells_the_models_apart_is_computed(page_of, exponent, low, words):
    force = {
        "exponent": exponent,
        "exponent_se": 0.1,
        "anticipation_low": low,
        "anticipation_high": 1,
    }
    more = {f"sim.helbing.hallway.{name}": value for name, value in force.items()}
    assert words in words_of(page_of(NUMBERS | more))


def test_patterns_are_named_by_their_verdicts(page_of):
    changes = {"sim.powerlaw.hallway.lane_order": 0.2, "sim.powerlaw.crossing.stripe_order": None}
    words = words_of(page_of(NUMBERS | changes | {"corridor.powerlaw.weidmann_rms": 0.9}))
    assert "It forms an arch, layers and a vortex. It does not form lanes." in words
    assert "weak or missing for stripes." in words
    assert "does not follow Weidmann's curve in a one-way corridor." in words


def test_a_study_in_which_nothing_was_found_concludes_nothing(page_of):
    words = words_of(page_of(dict.fromkeys(NUMBERS)))
    assert not re.search(r"\b(None|nan|median of|two apart)\b", words)
