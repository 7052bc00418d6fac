# What else the paper takes from the recordings: g by class of pair, Table S1 and the numbers.

EDIE_BOXES = {"cell": SETTINGS.robustness.screening_cell, "seconds": SETTINGS.density.seconds}


checkpoint ask_servers:
    """Find out which files cannot be downloaded, of those that the mirror lacks."""
    output:
        "results/missing_files.json",
    log:
        "logs/ask_servers.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        sources=[list(source) for source in TO_DOWNLOAD],
        data=PLAIN["data"],
        started=STARTED,  # an answer holds for one run
    script:
        "../scripts/recordings/ask_servers.py"


use rule download as copy_from_mirror with:
    output:
        given(raw(source.path) for source in TO_COPY),
    log:
        "logs/copy_from_mirror.log",
    benchmark:
        "logs/copy_from_mirror.tsv"
    params:
        sources=[list(source) for source in TO_COPY],


for name, sources in SOURCES.items():

    rule:
        """Fetch a whole set of files."""
        name:
            f"download_{name}"
        input:
            given(raw(source.path) for source in sources),
        localrule: True


rule null_curves:
    """Count a scene's scrambled pairs by distance, τ, rate of approach and bearing."""
    input:
        kinematics="results/kinematics/{scene}.parquet",
    output:
        "results/null/{scene}.curves.parquet",
    log:
        "logs/null_curves/{scene}.log",
    benchmark:
        "logs/null_curves/{scene}.tsv"
    group:
        "scene"
    conda:
        ENVIRONMENT
    params:
        counting=SETTINGS.counting,
        curves=PLAIN["curves"],
        code=code("recordings/null_curves"),
    script:
        "../scripts/recordings/null_curves.py"


rule curves:
    """Pool a group's g of distance and of τ, by class of pair."""
    input:
        pairs=of_group(PAIRS),
        null=of_group("results/null/{scene}.curves.parquet"),
    output:
        curves="results/energy/{group}.curves.parquet",
        observed="results/energy/{group}.observed.parquet",
    log:
        "logs/curves/{group}.log",
    benchmark:
        "logs/curves/{group}.tsv"
    group:
        "energy"
    conda:
        ENVIRONMENT
    params:
        curves=PLAIN["curves"],
        code=code("recordings/curves"),
    script:
        "../scripts/recordings/curves.py"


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
        contents=contents(lambda wildcards: authors_samples(wildcards.group)),
        code=code("recordings/published_energy"),
    script:
        "../scripts/recordings/published_energy.py"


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


rule table_s1:
    """Describe each scene: people, Edie's density, speed and overlaps."""
    input:
        trajectories=expand("results/trajectories/{scene}.parquet", scene=grouped_scenes),
        kinematics=expand("results/kinematics/{scene}.parquet", scene=grouped_scenes),
        pairs=expand(PAIRS, scene=grouped_scenes),
    output:
        reported("results/tables/tableS1.csv", "tableS1", "Measurements"),
    log:
        "logs/table_s1.log",
    benchmark:
        "logs/table_s1.tsv"
    conda:
        ENVIRONMENT
    params:
        scenes=lambda _: [[scene, SETTINGS.recordings[scene].group] for scene in grouped_scenes()],
        radius=SETTINGS.pairs.radius,
        density=PLAIN["density"],
        code=code("recordings/table_s1"),
    script:
        "../scripts/recordings/table_s1.py"


rule measurement_numbers:
    """Gather the measurement's headline numbers."""
    input:
        scenes="results/tables/tableS1.csv",
        examples=lambda _: (
            ["results/examples/numbers.json"]
            if SETTINGS.figures.example_scene in scenes_at_hand()
            else []
        ),
        anticipation="results/anticipation/grouped.json",
        fits=expand("results/fits/{group}.json", group=whole_groups),
        published_fits=expand("results/fits/published/{group}.json", group=published_groups),
        curves=expand("results/energy/{group}.curves.parquet", group=whole_groups),
        pairs=expand(PAIRS, scene=grouped_scenes),
        published=lambda _: [authors_samples(group)[0] for group in published_groups()],
    output:
        "results/numbers/measurements.json",
        digest=digest_file("measurements"),
    log:
        "logs/measurement_numbers.log",
    benchmark:
        "logs/measurement_numbers.tsv"
    conda:
        ENVIRONMENT
    params:
        groups=whole_groups,
        published=published_groups,
        cells=SETTINGS.density.cells,
        collapse=PLAIN["collapse"],
        digest=digest("measurements"),
        code=code("recordings/measurement_numbers"),
    script:
        "../scripts/recordings/measurement_numbers.py"
