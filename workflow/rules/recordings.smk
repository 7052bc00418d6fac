# From the recordings' files to positions and velocities.


for name, sources in SOURCES.items():

    rule:
        """Fetch a set of files from the mirror or the network, and check them."""
        name:
            f"download_{name}"
        output:
            [raw(source.path) for source in sources],
        log:
            f"logs/download/{name}.log",
        benchmark:
            f"logs/download/{name}.tsv"
        priority: 10
        localrule: True
        conda:
            ENVIRONMENT
        params:
            sources=[list(source) for source in sources],
            code=code("measurement/download"),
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
    group:
        "scene"
    conda:
        ENVIRONMENT
    params:
        # The input lists a folder's files one by one, and the reader needs the folder.
        reading=lambda wildcards: SETTINGS.recordings[wildcards.scene].arguments(locate=raw),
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
    group:
        "scene"
    conda:
        ENVIRONMENT
    params:
        filtering=lambda wildcards: SETTINGS.filtering(wildcards.scene),
        code=code("measurement/kinematics"),
    script:
        "../scripts/measurement/kinematics.py"
