# How far the result holds: other nulls, estimators, settings, crowds and models.

ROBUSTNESS = PLAIN["robustness"]
COMPARED_BATCHES = [batch for batch, cases in BATCHES.items() if cases.keys() & COUNTERPARTS.keys()]
# The folder that holds the study's runs of each model and case.
STORED_RUNS = {
    (case["model"], label): f"results/simulations/{batch}"
    for batch, cases in BATCHES.items()
    for label, case in cases.items()
}
OF_SCENES = ["robustness/crowds", "robustness/people", "anticipation/single"]
SWAY_CASES = [list(Path(crowd).parts) for crowd in ROBUSTNESS["sway"]["crowds"]]


wildcard_constraints:
    model=r"\w+",
    scenario=r"\w+",


rule matched_null:
    """Find the length of time block whose null is nearest the authors', and measure with it."""
    input:
        kinematics=of_group("results/kinematics/{scene}.parquet"),
        counts=of_group(COUNTS),
        samples=of_group(SAMPLES),
        pairs=of_group(PAIRS),
        observed="results/energy/{group}.observed.parquet",
        theirs=lambda wildcards: authors_samples(wildcards.group)[1],
    output:
        "results/robustness/matched/{group}.json",
    log:
        "logs/matched_null/{group}.log",
    benchmark:
        "logs/matched_null/{group}.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        method=SETTINGS.method,
        matched=ROBUSTNESS["matched"],
        curves=PLAIN["curves"],
        collapse=PLAIN["collapse"],
        paper_window=lambda wildcards: paper_window(wildcards.group),
        code=code("robustness/matched_null"),
    script:
        "../scripts/robustness/matched_null.py"


rule estimators:
    """The likelihood fit, held-out time, and both estimators on known answers."""
    input:
        energy="results/energy/{group}.parquet",
        counts="results/energy/{group}.counts.parquet",
        fit="results/fits/{group}.json",
        published=if_published("results/energy/published/{group}.parquet"),
        published_fit=if_published("results/fits/published/{group}.json"),
    output:
        "results/robustness/estimators/{group}.json",
    log:
        "logs/estimators/{group}.log",
    benchmark:
        "logs/estimators/{group}.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        method=SETTINGS.method,
        estimators=ROBUSTNESS["estimators"],
        code=code("robustness/estimators"),
    script:
        "../scripts/robustness/estimators.py"


rule calibration:
    """Compare the bootstrap with the spread over seeds of one simulated crowd."""
    input:
        scenario=lambda wildcards: files_of_scenario(wildcards.scenario),
        stored=lambda wildcards: STORED_RUNS.get((wildcards.model, wildcards.scenario), []),
    output:
        "results/robustness/calibration/{model}/{scenario}.json",
    log:
        "logs/calibration/{model}/{scenario}.log",
    benchmark:
        "logs/calibration/{model}/{scenario}.tsv"
    priority: 3
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        method=SETTINGS.method,
        anticipation=PLAIN["anticipation"],
        parameters=lambda wildcards: PLAIN["models"][wildcards.model],
        seeds=seeds(ROBUSTNESS["calibration"]["seeds"]),
        scrambles=ROBUSTNESS["calibration"]["scrambles"],
        fps=SIMULATIONS.fps,
        duration=SIMULATIONS.duration,
        contents=contents(lambda wildcards: files_of_scenario(wildcards.scenario)),
        code=code("robustness/bootstrap_coverage"),
    script:
        "../scripts/robustness/bootstrap_coverage.py"


rule sensitivity:
    """Vary each choice of the method in turn."""
    input:
        trajectories=of_group("results/trajectories/{scene}.parquet"),
        counts=of_group(COUNTS),
        samples=of_group(SAMPLES),
        kinematics=of_group("results/kinematics/{scene}.parquet"),
        pairs=of_group(PAIRS),
        fit="results/fits/{group}.json",
    output:
        table="results/robustness/sensitivity/{group}.parquet",
        numbers="results/robustness/sensitivity/{group}.json",
    log:
        "logs/sensitivity/{group}.log",
    benchmark:
        "logs/sensitivity/{group}.tsv"
    priority: 3
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        method=SETTINGS.method,
        scenes=lambda wildcards: GROUPS[wildcards.group],
        filtering=lambda wildcards: [SETTINGS.filtering(scene) for scene in GROUPS[wildcards.group]],
        choices=without(ROBUSTNESS["sensitivity"], "body_radii"),
        paper_window=lambda wildcards: paper_window(wildcards.group),
        code=code("robustness/sensitivity"),
    script:
        "../scripts/robustness/sensitivity.py"


rule sway:
    """Add head sway to simulated crowds, and measure them again."""
    input:
        [STORED_RUNS[model, case] for model, case in SWAY_CASES],
    output:
        "results/robustness/sway.json",
    log:
        "logs/sway.log",
    benchmark:
        "logs/sway.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        cases=SWAY_CASES,
        sway=without(SETTINGS.robustness.sway.model_dump(mode="json"), "crowds"),
        method=SETTINGS.method,
        bin_width=SIMULATIONS.bin_width,
        scrambles=SIMULATIONS.scrambles,
        anticipation=PLAIN["anticipation"],
        code=code("robustness/sway"),
    script:
        "../scripts/robustness/sway.py"


rule crowds:
    """Measure each recording on its own."""
    input:
        kinematics=expand("results/kinematics/{scene}.parquet", scene=scenes_at_hand),
        counts=expand(COUNTS, scene=grouped_scenes),
        samples=expand(SAMPLES, scene=grouped_scenes),
        pairs=expand(PAIRS, scene=grouped_scenes),
    output:
        table=reported("results/tables/crowds.csv", "crowds_table", "Robustness"),
        numbers="results/robustness/crowds.json",
    log:
        "logs/crowds.log",
    benchmark:
        "logs/crowds.tsv"
    priority: 3
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        in_paper=lambda _: {
            scene: SETTINGS.recordings[scene].group in PAPER_GROUPS for scene in scenes_at_hand()
        },
        whole=lambda _: not others(SETTINGS.recordings, scenes_at_hand()),
        grouped=grouped_scenes,
        drift=PLAIN["drift"],
        method=SETTINGS.method,
        boxes=EDIE_BOXES,
        code=code("robustness/crowds"),
    script:
        "../scripts/robustness/crowds.py"


rule strangers:
    """Measure what has labels again, without the pairs of people who walk together."""
    input:
        files_with_labels,
    output:
        "results/robustness/strangers.json",
    log:
        "logs/strangers.log",
    benchmark:
        "logs/strangers.tsv"
    conda:
        ENVIRONMENT
    params:
        labelled=lambda _: {
            name: [SETTINGS.labelled_reading(scene, locate=raw) for scene in scenes]
            for name, scenes in with_labels().items()
        },
        method=SETTINGS.method,
        contents=contents(files_with_labels),
        code=code("robustness/strangers"),
    script:
        "../scripts/robustness/strangers.py"


rule models_against_people:
    """The recorded flows, and each model's distance from the human E(τ)."""
    input:
        necks=expand("results/trajectories/{scene}.parquet", scene=recorded_widths),
        simulated=expand("results/energy/simulated/{batch}.parquet", batch=COMPARED_BATCHES),
        human=expand("results/energy/{group}.parquet", group=lambda _: compared_groups().values()),
        fits=expand("results/fits/{group}.json", group=lambda _: compared_groups().values()),
    output:
        "results/robustness/people.json",
    log:
        "logs/models_against_people.log",
    benchmark:
        "logs/models_against_people.tsv"
    conda:
        ENVIRONMENT
    params:
        widths=recorded_widths,
        scenarios=lambda _: list(compared_groups()),
        line=[list(point) for point in ROBUSTNESS["necks"]["line"]],
        code=code("robustness/models_against_people"),
    script:
        "../scripts/robustness/models_against_people.py"


use rule simulation_numbers as robustness_numbers with:
    input:
        expand(
            "results/robustness/matched/{group}.json",
            group=lambda _: among(whole_paper_groups(), published_groups()),
        ),
        expand("results/robustness/estimators/{group}.json", group=whole_groups),
        expand("results/robustness/sensitivity/{group}.json", group=whole_paper_groups),
        lambda _: (expand("results/{part}.json", part=OF_SCENES) if scenes_at_hand() else []),
        "results/anticipation/simulated.json",
        expand(
            "results/robustness/calibration/{crowd}.json",
            crowd=ROBUSTNESS["calibration"]["crowds"],
        ),
        lambda _: ["results/robustness/strangers.json"] if with_labels() else [],
        "results/robustness/sway.json",
        "results/fits/simulated/further.json",
    output:
        "results/numbers/robustness.json",
        digest=digest_file("robustness"),
    log:
        "logs/robustness_numbers.log",
    benchmark:
        "logs/robustness_numbers.tsv"
    params:
        digest=digest("robustness"),
        code=code("report/merge"),
