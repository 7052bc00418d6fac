# Simulated crowds, measured like the recorded ones.


from pedlaw.study.cases import (
    DIAGRAM_NECK,
    PAPER_SCENARIOS,
    further_batches,
    neck_label,
    paper_batches,
)

SIMULATIONS = SETTINGS.simulations
PAPER_BATCHES = paper_batches(PLAIN["models"], SIMULATIONS.neck_widths)
FURTHER_BATCHES = further_batches(
    PLAIN["models"],
    SIMULATIONS.neck_widths,
    SIMULATIONS.more_scenarios,
    SETTINGS.robustness.sensitivity.body_radii,
)
BATCHES = PAPER_BATCHES | FURTHER_BATCHES
BATCH_SETS = {"paper": PAPER_BATCHES, "further": FURTHER_BATCHES}
SIMULATED_BINS = {"width": SIMULATIONS.bin_width, "limit": SETTINGS.bins.limit}
DIAGRAM_CASES = {
    "hallway": "hallway",
    neck_label(DIAGRAM_NECK): "necks",
    "evacuation": "evacuation",
    "crossing": "crossing",
}


wildcard_constraints:
    batch="|".join(BATCHES),
    set="|".join(BATCH_SETS),


rule simulate:
    """Run one batch of cases for every seed."""
    input:
        files_of_batch,
    output:
        directory("results/simulations/{batch}"),
    log:
        "logs/simulate/{batch}.log",
    benchmark:
        "logs/simulate/{batch}.tsv"
    priority: 5
    group:
        "crowd"
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        cases=lambda wildcards: BATCHES[wildcards.batch],
        seeds=lambda wildcards: seeds_of(wildcards.batch),
        fps=SIMULATIONS.fps,
        duration=SIMULATIONS.duration,
        contents=contents(files_of_batch),
        code=code("simulation/simulate"),
    script:
        "../scripts/simulation/simulate.py"


rule observe:
    """Each run's order parameters and E(τ), and the counts for the ratio and for mixed runs."""
    input:
        "results/simulations/{batch}",
    output:
        observables="results/simulations/{batch}.observables.parquet",
        energy="results/energy/simulated/{batch}.parquet",
        courses="results/simulations/{batch}.courses.parquet",
        mixed="results/simulations/{batch}.mixed.json",
    log:
        "logs/observe/{batch}.log",
    benchmark:
        "logs/observe/{batch}.tsv"
    group:
        "crowd"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        labels=lambda wildcards: list(BATCHES[wildcards.batch]),
        radius=SETTINGS.pairs.radius,
        bins=SIMULATED_BINS,
        scramble={"count": SIMULATIONS.scrambles, "seed": SETTINGS.scramble.seed},
        anticipation=PLAIN["anticipation"],
        block_seconds=SETTINGS.bootstrap.block_seconds,
        code=code("simulation/observe"),
    script:
        "../scripts/simulation/observe.py"


rule ensembles:
    """Pool the seeds of each case: exponents, phenomena and their spread."""
    input:
        observables=of_batch_set("results/simulations/{batch}.observables.parquet"),
        energy=of_batch_set("results/energy/simulated/{batch}.parquet"),
        courses=of_batch_set("results/simulations/{batch}.courses.parquet"),
        mixed=of_batch_set("results/simulations/{batch}.mixed.json"),
    output:
        numbers="results/fits/simulated/{set}.json",
        energy="results/fits/simulated/{set}.parquet",
    log:
        "logs/ensembles/{set}.log",
    benchmark:
        "logs/ensembles/{set}.tsv"
    conda:
        ENVIRONMENT
    params:
        bins=SIMULATED_BINS,
        window=PLAIN["window"],
        bootstrap=PLAIN["bootstrap"],
        fixed=SIMULATIONS.fixed_window,
        fps=SIMULATIONS.fps,
        anticipation=PLAIN["anticipation"],
        necks=[*map(neck_label, SIMULATIONS.neck_widths)],
        code=code("simulation/ensembles"),
    script:
        "../scripts/simulation/ensembles.py"


rule diagram:
    """Speed against density in the power-law crowds."""
    input:
        expand("results/simulations/powerlaw/{batch}", batch=DIAGRAM_CASES.values()),
    output:
        numbers="results/simulations/diagram.json",
        table="results/simulations/diagram.parquet",
    log:
        "logs/diagram.log",
    benchmark:
        "logs/diagram.tsv"
    conda:
        ENVIRONMENT
    params:
        labels=list(DIAGRAM_CASES),
        diagram=PLAIN["simulations"]["diagram"],
        code=code("simulation/diagram"),
    script:
        "../scripts/simulation/diagram.py"


rule distances:
    """g(r) by rate of approach in the hallway, for two models."""
    input:
        powerlaw="results/simulations/powerlaw/hallway",
        helbing="results/simulations/helbing/compared",
    output:
        numbers="results/simulations/distances.json",
        table="results/simulations/distances.parquet",
    log:
        "logs/distances.log",
    benchmark:
        "logs/distances.tsv"
    conda:
        ENVIRONMENT
    params:
        radius=SETTINGS.pairs.radius,
        curves=PLAIN["curves"],
        seed=SETTINGS.scramble.seed,
        r_range=SETTINGS.collapse.r_range,
        code=code("simulation/distances"),
    script:
        "../scripts/simulation/distances.py"


rule simulation_numbers:
    """Gather the simulations' headline numbers."""
    input:
        "results/fits/simulated/paper.json",
        "results/simulations/diagram.json",
        "results/simulations/distances.json",
        "results/simulations/time_steps.json",
        "results/simulations/corridor.json",
    output:
        "results/numbers/simulations.json",
        digest=digest_file("simulations"),
    log:
        "logs/simulation_numbers.log",
    benchmark:
        "logs/simulation_numbers.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        digest=digest("simulations"),
        code=code("report/merge"),
    script:
        "../scripts/report/merge.py"
