# The paper's chain: download → parse → kinematics → pairs → null → energy → fit.

import re

# The scrambled counts by block of time and the kept samples of τ, which later stages read too.
COUNTS = "results/null/{scene}.counts.parquet"
SAMPLES = "results/null/{scene}.samples.parquet"
PAIRS = "results/pairs/{scene}.parquet"


rule download:
    """Fetch one file from the mirror or the network, and check it."""
    output:
        local("results/raw/{file}"),
    log:
        "logs/download/{file}.log",
    benchmark:
        "logs/download/{file}.tsv"
    # A file that is there is no rule's output, so nothing removes it or fetches it again.
    wildcard_constraints:
        file="|".join(re.escape(source.path) for source in TO_FETCH_SINGLY) or "(?!)",
    priority: 10
    localrule: True
    conda:
        ENVIRONMENT
    params:
        sources=lambda wildcards: [list(PINNED[wildcards.file])],
        data=PLAIN["data"],
    script:
        "../scripts/measurement/download.py"


rule parse:
    """Read a recording into the common table, which numbers its scenes if it has several."""
    input:
        lambda wildcards: recording_files(wildcards.scene),
    output:
        "results/trajectories/{scene}.parquet",
    log:
        "logs/parse/{scene}.log",
    benchmark:
        "logs/parse/{scene}.tsv"
    priority: 10
    group:
        "scene"
    conda:
        ENVIRONMENT
    params:
        # The input lists a folder's files one by one, and the reader needs the folder.
        reading=lambda wildcards: reading_of(wildcards.scene),
        contents=contents(lambda wildcards: recording_files(wildcards.scene)),
        code=code("measurement/parse"),
    script:
        "../scripts/measurement/parse.py"


rule kinematics:
    """Filter each track and differentiate it."""
    input:
        "results/trajectories/{scene}.parquet",
    output:
        "results/kinematics/{scene}.parquet",
    log:
        "logs/kinematics/{scene}.log",
    benchmark:
        "logs/kinematics/{scene}.tsv"
    priority: 10
    group:
        "scene"
    conda:
        ENVIRONMENT
    params:
        filtering=lambda wildcards: SETTINGS.filtering(wildcards.scene),
        code=code("measurement/kinematics"),
    script:
        "../scripts/measurement/kinematics.py"


rule pairs:
    """Tabulate r, v, θ and τ for every pair in every frame."""
    input:
        "results/kinematics/{scene}.parquet",
    output:
        PAIRS,
    log:
        "logs/pairs/{scene}.log",
    benchmark:
        "logs/pairs/{scene}.tsv"
    priority: 10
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
    """Count a scene's τ with time scrambled: the baseline of people who do not interact."""
    input:
        "results/kinematics/{scene}.parquet",
    output:
        counts=COUNTS,
        samples=SAMPLES,
        tau="results/null/{scene}.tau.parquet",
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
        code=code("measurement/null"),
    script:
        "../scripts/measurement/null.py"


rule energy:
    """Set a group's tables of pairs against their baselines, which gives g and E."""
    input:
        pairs=of_group(PAIRS),
        null=of_group(COUNTS),
    output:
        energy="results/energy/{group}.parquet",
        counts="results/energy/{group}.counts.parquet",
    log:
        "logs/energy/{group}.log",
    benchmark:
        "logs/energy/{group}.tsv"
    group:
        "energy"
    conda:
        ENVIRONMENT
    params:
        code=code("measurement/energy"),
    script:
        "../scripts/measurement/energy.py"


rule fit:
    """Find the window and fit the power law, with its bootstrap interval."""
    input:
        energy="results/energy/{dataset}.parquet",
        # The authors' samples carry no time, so they cannot be resampled in blocks.
        counts=lambda wildcards: expand(
            "results/energy/{group}.counts.parquet", group=among([wildcards.dataset], GROUPS)
        ),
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
        bootstrap=PLAIN["bootstrap"],
        paper_window=lambda wildcards: paper_window(Path(wildcards.dataset).name),
        code=code("measurement/fit"),
    script:
        "../scripts/measurement/fit.py"
