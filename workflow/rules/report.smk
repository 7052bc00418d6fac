# The figures on robustness, the scorecard and the page to read.


MEASURED = SCENES or PUBLISHED_GROUPS
NUMBERS = expand(
    "results/numbers/{part}.json",
    part=allowed(
        measurements=MEASURED, simulations=True, robustness=True, replays=REPLAYED, corridor=SCENES
    ),
)
ROBUSTNESS_FIGURES = allowed(
    matched=MATCHED_GROUPS,
    estimators=WHOLE_PAPER_GROUPS,
    sensitivity=WHOLE_PAPER_GROUPS,
    crowds=SCENES,
    models=SCENES,
)
ALL_FIGURES = [
    *SIMULATION_FIGURES,
    *CORRIDOR_FIGURES,
    *MEASUREMENT_FIGURES,
    *ROBUSTNESS_FIGURES,
    *ANTICIPATION_FIGURES,
    *CORRIDOR_PEOPLE_FIGURES,
    *REPLAY_FIGURES,
]


use rule simulation_numbers as numbers with:
    input:
        NUMBERS,
    output:
        reported("results/numbers.json", "numbers", "Summary"),
    log:
        "logs/numbers.log",
    benchmark:
        "logs/numbers.tsv"
    params:
        marks=PARTIAL_MARKS,
        code=code("report/merge"),


rule robustness_figures:
    """The baselines, the estimators, the sensitivity, single crowds and the models."""
    input:
        numbers=NUMBERS,
        variants=expand("results/robustness/sensitivity/{group}.parquet", group=WHOLE_PAPER_GROUPS),
        crowds="results/tables/crowds.csv",
    output:
        **{name: figure(name, "Robustness") for name in ROBUSTNESS_FIGURES},
    log:
        "logs/figures/robustness.log",
    benchmark:
        "logs/figures/robustness.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        robustness=ROBUSTNESS,
        neck_widths=SIMULATIONS.neck_widths,
        body_radius=PLAIN["models"]["powerlaw"]["radius"],
        models=list(PLAIN["models"]),
        code=code("figures/robustness_figures"),
    script:
        "../scripts/figures/robustness_figures.py"


rule scorecard:
    """Judge each of the paper's claims."""
    input:
        numbers=NUMBERS,
        paper=str(PAPER_FILE),
    output:
        reported("results/scorecard.csv", "scorecard", "Summary"),
    log:
        "logs/scorecard.log",
    benchmark:
        "logs/scorecard.tsv"
    conda:
        ENVIRONMENT
    params:
        cluster=SETTINGS.window.cluster_seconds,
        r_width=SETTINGS.curves.r_width,
        threshold=SETTINGS.verdicts.threshold,
        code=code("report/scorecard"),
    script:
        "../scripts/report/scorecard.py"


rule page:
    """The study, or as much of it as can be built, on one self-contained page."""
    input:
        numbers=NUMBERS,
        scorecard="results/scorecard.csv",
        paper=str(PAPER_FILE),
        scenes=["results/tables/tableS1.csv"] if MEASURED else [],
        pictures=expand("results/figures/{name}.png", name=ALL_FIGURES),
        animations=ANIMATIONS,
        recordings=expand("results/trajectories/{scene}.parquet", scene=SCENES),
        data=data_files(SCENES, PUBLISHED_GROUPS),
        templates=sorted(map(str, PACKAGE.glob("plots/templates/*.html"))),
    output:
        reported("results/report.html", "page", "Summary"),
    log:
        "logs/page.log",
    benchmark:
        "logs/page.tsv"
    conda:
        ENVIRONMENT
    params:
        settings=without(PLAIN, "data"),
        left_out=LEFT_OUT,
        code=code("report/page"),
    script:
        "../scripts/report/page.py"
