# How far the result holds: other nulls, estimators, settings, crowds and models.


from pedlaw.study.cases import COUNTERPARTS

ROBUSTNESS = PLAIN["robustness"]
COMPARED_BATCHES = [
    batch for batch, cases in PAPER_BATCHES.items() if cases.keys() & COUNTERPARTS.keys()
]
# The folder that holds the study's runs of each model and case.
STORED_RUNS = {
    (case["model"], label): f"results/simulations/{batch}"
    for batch, cases in BATCHES.items()
    for label, case in cases.items()
}
SWAY_CASES = [list(Path(crowd).parts) for crowd in ROBUSTNESS["sway"]["crowds"]]
NUMBERS_WITHOUT_RECORDINGS = [
    *expand(
        "results/robustness/calibration/{crowd}.json", crowd=ROBUSTNESS["calibration"]["crowds"]
    ),
    "results/robustness/sway.json",
    "results/anticipation/simulated.json",
    "results/fits/simulated/further.json",
]


wildcard_constraints:
    model=r"\w+",
    scenario=r"\w+",


rule matched_null:
    """Find the length of time block whose null is nearest the authors', and measure with it."""
    input:
        kinematics=of_group("results/kinematics/{scene}.parquet"),
        counts=of_group(COUNTS),
        samples=of_group(SAMPLES),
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
    """The bootstrap, the likelihood fit, held-out time, and both estimators on known answers."""
    input:
        counts=of_group(COUNTS),
        published=lambda wildcards: published_energy_of(wildcards.group),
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
        scenario=lambda wildcards: scenario_files({"": wildcards}),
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
        code=code("robustness/bootstrap_coverage"),
    script:
        "../scripts/robustness/bootstrap_coverage.py"


rule sensitivity:
    """Vary each choice of the method in turn."""
    input:
        trajectories=of_group("results/trajectories/{scene}.parquet"),
        counts=of_group(COUNTS),
        samples=of_group(SAMPLES),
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
        mem_mb=1000,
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
        trajectories=expand("results/trajectories/{scene}.parquet", scene=SETTINGS.recordings),
        counts=expand(COUNTS, scene=GROUPED_SCENES),
        samples=expand(SAMPLES, scene=GROUPED_SCENES),
    output:
        table=report("results/tables/crowds.csv", category="Robustness"),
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
        in_paper={
            scene: entry.group in PAPER_GROUPS for scene, entry in SETTINGS.recordings.items()
        },
        grouped=GROUPED_SCENES,
        filtering=[SETTINGS.filtering(scene) for scene in SETTINGS.recordings],
        method=SETTINGS.method,
        boxes=EDIE_BOXES,
        code=code("robustness/crowds"),
    script:
        "../scripts/robustness/crowds.py"


rule models_against_people:
    """The recorded flows, and each model's distance from the human E(τ)."""
    input:
        necks=expand("results/trajectories/{scene}.parquet", scene=ROBUSTNESS["necks"]["widths"]),
        simulated=expand("results/energy/simulated/{batch}.parquet", batch=COMPARED_BATCHES),
        human=expand("results/energy/{group}.parquet", group=COUNTERPARTS.values()),
        fits=expand("results/fits/{group}.json", group=COUNTERPARTS.values()),
    output:
        "results/robustness/people.json",
    log:
        "logs/models_against_people.log",
    benchmark:
        "logs/models_against_people.tsv"
    conda:
        ENVIRONMENT
    params:
        widths=ROBUSTNESS["necks"]["widths"],
        line=[list(point) for point in ROBUSTNESS["necks"]["line"]],
        code=code("robustness/models_against_people"),
    script:
        "../scripts/robustness/models_against_people.py"


use rule simulation_numbers as robustness_numbers with:
    input:
        expand("results/robustness/matched/{group}.json", group=PAPER_GROUPS),
        expand("results/robustness/estimators/{group}.json", group=GROUPS),
        expand("results/robustness/sensitivity/{group}.json", group=PAPER_GROUPS),
        "results/robustness/crowds.json",
        "results/robustness/people.json",
        "results/anticipation/single.json",
        NUMBERS_WITHOUT_RECORDINGS,
    output:
        "results/numbers/robustness.json",
    log:
        "logs/robustness_numbers.log",
    benchmark:
        "logs/robustness_numbers.tsv"
