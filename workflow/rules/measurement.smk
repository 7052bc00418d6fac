# From velocities to pairs, the null, g and E, and the fit.


# The counts by block of time and the kept samples of τ, which later stages read.
COUNTS = "results/null/{scene}.counts.parquet"
SAMPLES = "results/null/{scene}.samples.parquet"
EDIE_BOXES = {"cell": SETTINGS.robustness.screening_cell, "seconds": SETTINGS.density.seconds}


rule pairs:
    """Tabulate r, v, θ and τ for every pair in every frame."""
    input:
        "results/kinematics/{scene}.parquet",
    output:
        "results/pairs/{scene}.parquet",
    log:
        "logs/pairs/{scene}.log",
    benchmark:
        "logs/pairs/{scene}.tsv"
    group:
        "scene"
    conda:
        ENVIRONMENT
    params:
        radius=SETTINGS.pairs.radius,
        code=code("measurement/pairs"),
    script:
        "../scripts/measurement/pairs.py"


rule null:
    """Count a scene's pairs by block of time, as recorded and with time scrambled."""
    input:
        "results/kinematics/{scene}.parquet",
    output:
        counts=COUNTS,
        samples=SAMPLES,
        tau="results/null/{scene}.tau.parquet",
        curves="results/null/{scene}.curves.parquet",
    log:
        "logs/null/{scene}.log",
    benchmark:
        "logs/null/{scene}.tsv"
    group:
        "scene"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        counting=SETTINGS.counting,
        curves=PLAIN["curves"],
        code=code("measurement/null"),
    script:
        "../scripts/measurement/null.py"


rule energy:
    """Pool a group's scenes into g and E."""
    input:
        pairs=of_group("results/pairs/{scene}.parquet"),
        counts=of_group(COUNTS),
        null_curves=of_group("results/null/{scene}.curves.parquet"),
    output:
        energy="results/energy/{group}.parquet",
        curves="results/energy/{group}.curves.parquet",
    log:
        "logs/energy/{group}.log",
    benchmark:
        "logs/energy/{group}.tsv"
    group:
        "energy"
    conda:
        ENVIRONMENT
    params:
        curves=PLAIN["curves"],
        code=code("measurement/energy"),
    script:
        "../scripts/measurement/energy.py"


rule published_energy:
    """E from the authors' own samples of τ."""
    input:
        lambda wildcards: authors_samples(wildcards.group),
    output:
        "results/energy/published/{group}.parquet",
    log:
        "logs/energy/published/{group}.log",
    benchmark:
        "logs/energy/published/{group}.tsv"
    group:
        "energy"
    conda:
        ENVIRONMENT
    params:
        bins=PLAIN["bins"],
        code=code("recordings/published_energy"),
    script:
        "../scripts/recordings/published_energy.py"


rule fit:
    """Find the window and fit the power law."""
    input:
        "results/energy/{dataset}.parquet",
    output:
        numbers="results/fits/{dataset}.json",
        curve="results/fits/{dataset}.parquet",
    log:
        "logs/fit/{dataset}.log",
    benchmark:
        "logs/fit/{dataset}.tsv"
    group:
        "energy"
    conda:
        ENVIRONMENT
    params:
        window=PLAIN["window"],
        paper_window=lambda wildcards: paper_window(Path(wildcards.dataset).name),
        code=code("measurement/fit"),
    script:
        "../scripts/measurement/fit.py"


rule anticipation:
    """The anticipation ratio of each group and its scenes, also at other horizons and spans."""
    input:
        expand("results/trajectories/{scene}.parquet", scene=GROUPED_SCENES),
    output:
        table="results/anticipation/grouped.parquet",
        numbers="results/anticipation/grouped.json",
    log:
        "logs/anticipation/grouped.log",
    benchmark:
        "logs/anticipation/grouped.tsv"
    conda:
        ENVIRONMENT
    params:
        scenes=GROUPED_SCENES,
        groups=GROUPS,
        method=PLAIN["anticipation"],
        horizons=SETTINGS.robustness.ratios.horizons,
        spans=SETTINGS.robustness.ratios.spans,
        threshold=SETTINGS.verdicts.threshold,
        boxes=EDIE_BOXES,
        code=code("recordings/anticipation"),
    script:
        "../scripts/recordings/anticipation.py"


rule table_s1:
    """Describe each scene: people, Edie's density, speed and overlaps."""
    input:
        trajectories=expand("results/trajectories/{scene}.parquet", scene=GROUPED_SCENES),
        kinematics=expand("results/kinematics/{scene}.parquet", scene=GROUPED_SCENES),
        pairs=expand("results/pairs/{scene}.parquet", scene=GROUPED_SCENES),
    output:
        report("results/tables/tableS1.csv", category="Measurements"),
    log:
        "logs/table_s1.log",
    benchmark:
        "logs/table_s1.tsv"
    conda:
        ENVIRONMENT
    params:
        scenes=[[scene, SETTINGS.recordings[scene].group] for scene in GROUPED_SCENES],
        radius=SETTINGS.pairs.radius,
        density=PLAIN["density"],
        code=code("recordings/table_s1"),
    script:
        "../scripts/recordings/table_s1.py"


rule measurement_numbers:
    """Gather the measurement's headline numbers."""
    input:
        scenes="results/tables/tableS1.csv",
        examples="results/examples/numbers.json",
        anticipation="results/anticipation/grouped.json",
        fits=expand("results/fits/{group}.json", group=GROUPS),
        published_fits=expand("results/fits/published/{group}.json", group=PAPER_GROUPS),
        curves=expand("results/energy/{group}.curves.parquet", group=GROUPS),
        pairs=expand("results/pairs/{scene}.parquet", scene=GROUPED_SCENES),
        published=[authors_samples(group)[0] for group in PAPER_GROUPS],
    output:
        "results/numbers/measurements.json",
    log:
        "logs/measurement_numbers.log",
    benchmark:
        "logs/measurement_numbers.tsv"
    conda:
        ENVIRONMENT
    params:
        groups=GROUPS,
        cells=SETTINGS.density.cells,
        collapse=PLAIN["collapse"],
        code=code("recordings/measurement_numbers"),
    script:
        "../scripts/recordings/measurement_numbers.py"


rule examples:
    """Find the two pairs of Figure 1."""
    input:
        kinematics=f"results/kinematics/{SETTINGS.figures.example_scene}.parquet",
        pairs=f"results/pairs/{SETTINGS.figures.example_scene}.parquet",
    output:
        paths="results/examples/paths.parquet",
        numbers="results/examples/numbers.json",
    log:
        "logs/examples.log",
    benchmark:
        "logs/examples.tsv"
    conda:
        ENVIRONMENT
    params:
        code=code("recordings/examples"),
    script:
        "../scripts/recordings/examples.py"
