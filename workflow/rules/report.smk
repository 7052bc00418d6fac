# The figures on robustness, the scorecard and the page to read.


rule mark_settings:
    """Mark a change of settings or code, after which a run must bring numbers.json in line."""
    output:
        touch("results/numbers/settings/{digest}"),
    localrule: True


use rule simulation_numbers as numbers with:
    input:
        numbers_files,
    output:
        reported("results/numbers.json", "numbers", "Summary"),
    log:
        "logs/numbers.log",
    benchmark:
        "logs/numbers.tsv"
    params:
        marks=partial_marks,
        digest=None,
        code=code("report/merge"),


rule crowd_figures:
    """Single recordings, and the models against people."""
    input:
        numbers=numbers_files,
        crowds="results/tables/crowds.csv",
    output:
        **{name: figure(name, "Robustness") for name in ("crowds", "models")},
    log:
        "logs/figures/crowds.log",
    benchmark:
        "logs/figures/crowds.tsv"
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


use rule crowd_figures as method_figures with:
    input:
        numbers=numbers_files,
        variants=expand("results/robustness/sensitivity/{group}.parquet", group=whole_paper_groups),
    output:
        **{name: figure(name, "Robustness") for name in ("estimators", "sensitivity")},
    log:
        "logs/figures/method.log",
    benchmark:
        "logs/figures/method.tsv"


use rule crowd_figures as matched_figure with:
    input:
        numbers=numbers_files,
    output:
        matched=figure("matched", "Robustness"),
    log:
        "logs/figures/matched.log",
    benchmark:
        "logs/figures/matched.tsv"


rule robustness_figures:
    """The figures on robustness and anticipation that the files at hand allow."""
    input:
        lambda _: figures(*figures_on_robustness()),
    localrule: True


rule scorecard:
    """Judge each of the paper's claims."""
    input:
        numbers=numbers_to_judge,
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
        contents=contents([PAPER_FILE]),
        code=code("report/scorecard"),
    script:
        "../scripts/report/scorecard.py"


rule page:
    """The study, or as much of it as can be built, on one self-contained page."""
    input:
        numbers=numbers_to_judge,
        scorecard="results/scorecard.csv",
        paper=str(PAPER_FILE),
        scenes=lambda _: (
            ["results/tables/tableS1.csv"] if scenes_at_hand() or published_groups() else []
        ),
        pictures=expand(
            "results/figures/{name}.png",
            name=lambda _: all_figures() + allowed(other_crowds=other_numbers()),
        ),
        animations=ANIMATIONS,
        energies=expand("results/energy/{group}.parquet", group=whole_paper_groups),
        recordings=expand("results/trajectories/{scene}.parquet", scene=scenes_at_hand),
        data=lambda _: data_files(scenes_at_hand(), published_groups()),
        templates=TEMPLATES,
    output:
        reported("results/report.html", "page", "Summary"),
        digest=digest_file("report"),
    log:
        "logs/page.log",
    benchmark:
        "logs/page.tsv"
    conda:
        ENVIRONMENT
    params:
        settings=without(PLAIN, "data"),
        left_out=left_out,
        digest=digest("report"),
        code=code("report/page"),
    script:
        "../scripts/report/page.py"
