# The figures on robustness, the scorecard and the page to read.


ROBUSTNESS_FIGURES = ["matched", "estimators", "sensitivity", "crowds", "models"]
FIGURES_WITHOUT_RECORDINGS = SIMULATION_FIGURES + CORRIDOR_FIGURES
ALL_FIGURES = [
    *FIGURES_WITHOUT_RECORDINGS,
    *MEASUREMENT_FIGURES,
    *ROBUSTNESS_FIGURES,
    *ANTICIPATION_FIGURES,
    *CORRIDOR_PEOPLE_FIGURES,
    *REPLAY_FIGURES,
]
PICTURE = "results/figures/{name}.png"


use rule simulation_numbers as numbers with:
    input:
        number_parts,
    output:
        report("results/numbers.json", category="Summary"),
    log:
        "logs/numbers.log",
    benchmark:
        "logs/numbers.tsv"


rule robustness_figures:
    """The matched null, the estimators, the sensitivity, single crowds and the models."""
    input:
        numbers="results/numbers.json",
        variants=expand("results/robustness/sensitivity/{group}.parquet", group=PAPER_GROUPS),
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
        numbers="results/numbers.json",
        paper=str(PAPER_FILE),
    output:
        report("results/scorecard.csv", category="Summary"),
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
        numbers="results/numbers.json",
        scorecard="results/scorecard.csv",
        paper=str(PAPER_FILE),
        scenes=if_whole(["results/tables/tableS1.csv"]),
        pictures=if_whole(
            expand(PICTURE, name=ALL_FIGURES), expand(PICTURE, name=FIGURES_WITHOUT_RECORDINGS)
        ),
        animations=ANIMATIONS,
        data=if_whole(all_data_files()),
        templates=sorted(map(str, PACKAGE.glob("plots/templates/*.html"))),
    output:
        report("results/report.html", category="Summary"),
    log:
        "logs/page.log",
    benchmark:
        "logs/page.tsv"
    conda:
        ENVIRONMENT
    params:
        settings=without(PLAIN, "data"),
        left_out=lambda wildcards: left_out(),
        code=code("report/page"),
    script:
        "../scripts/report/page.py"
