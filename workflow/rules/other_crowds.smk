# Is the law universal? Each source goes through `download`, `parse` and `kinematics` as one scene.
# One job then takes the chain's other steps, as a table of all pairs would fill gigabytes.

SOURCE_METHOD = {
    "method": SETTINGS.method
    | {"scramble": {"count": SETTINGS.other_crowds.scrambles, "seed": SETTINGS.scramble.seed}},
    "drift": PLAIN["drift"],
    "cutoff_hz": SETTINGS.kinematics.cutoff_hz,
    "folds": SETTINGS.robustness.estimators.folds,
}
SOURCE_FIGURES = ["other_crowds", "other_crowds_energy", "other_crowds_causes"]


checkpoint ask_for_sources:
    """Find out which of the sources' files cannot be downloaded, of those that the mirror lacks."""
    output:
        "results/other_crowds/missing_files.json",
    log:
        "logs/ask_for_sources.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        sources=[list(source) for source in MORE_TO_DOWNLOAD],
        data=PLAIN["data"],
        started=STARTED,
    script:
        "../scripts/recordings/ask_servers.py"


use rule download as copy_more_from_mirror with:
    output:
        given(raw(source.path) for source in MORE_TO_COPY),
    log:
        "logs/copy_more_from_mirror.log",
    benchmark:
        "logs/copy_more_from_mirror.tsv"
    params:
        sources=[list(source) for source in MORE_TO_COPY],


rule measure_source:
    """A source's pairs, baseline, energy and fit, with the controls."""
    input:
        positions="results/trajectories/source.{source}.parquet",
        kinematics="results/kinematics/source.{source}.parquet",
    output:
        row="results/other_crowds/sources/{source}.json",
        energy="results/other_crowds/sources/{source}.parquet",
    log:
        "logs/measure_source/{source}.log",
    benchmark:
        "logs/measure_source/{source}.tsv"
    conda:
        ENVIRONMENT
    params:
        entries=lambda wildcards: [
            [name, one.experiment] for name, one in CROWD_SOURCES[wildcards.source].items()
        ],
        flows=lambda wildcards: [one.flow for one in CROWD_SOURCES[wildcards.source].values()],
        how=SOURCE_METHOD,
        anticipation=PLAIN["anticipation"],
        boxes=EDIE_BOXES,
        code=code("other_crowds/measure_source"),
    script:
        "../scripts/other_crowds/measure_source.py"


rule known_laws:
    """The same procedure on simulated sources: with one law, different laws, and an exponential."""
    output:
        "results/other_crowds/known_laws.json",
    log:
        "logs/known_laws.log",
    benchmark:
        "logs/known_laws.tsv"
    priority: 10
    conda:
        ENVIRONMENT
    params:
        how=SOURCE_METHOD,
        rule=PLAIN["verdicts"],
        draws=PLAIN["other_crowds"]["known_laws"],
        code=code("other_crowds/known_laws"),
    script:
        "../scripts/other_crowds/known_laws.py"


rule pool_sources:
    """The table of the sources and, if none is left out, the three answers."""
    input:
        rows=expand("results/other_crowds/sources/{source}.json", source=whole_sources),
        controls="results/other_crowds/known_laws.json",
    output:
        table=reported("results/tables/other_crowds.csv", "other_crowds", "Robustness"),
        numbers=OTHER_CROWDS,
        digest=digest_file("other_crowds"),
    log:
        "logs/pool_sources.log",
    benchmark:
        "logs/pool_sources.tsv"
    conda:
        ENVIRONMENT
    params:
        left_out=sources_left_out,
        rule=PLAIN["verdicts"],
        digest=digest("other_crowds"),
        code=code("other_crowds/pool_sources"),
    script:
        "../scripts/other_crowds/pool_sources.py"


rule source_figures:
    """A figure for each of the three questions."""
    input:
        table="results/tables/other_crowds.csv",
        numbers=OTHER_CROWDS,
        energies=expand("results/other_crowds/sources/{source}.parquet", source=whole_sources),
    output:
        **{name: figures(name) for name in SOURCE_FIGURES},
    log:
        "logs/figures/other_crowds.log",
    benchmark:
        "logs/figures/other_crowds.tsv"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/source_figures"),
    script:
        "../scripts/figures/source_figures.py"


rule other_crowds:
    """Is the law universal? The paper's sources beside those of others. Outside the default."""
    input:
        "results/tables/other_crowds.csv",
        figures(*SOURCE_FIGURES),
        summaries_to_renew,
        settings_mark,
    localrule: True
