# The benchmark: every model on the test scenes, at its defaults and fitted on the training scenes.

from pedlaw.comparison import benchmark_scenes

BENCHMARK = SETTINGS.benchmark
BENCHMARK_TRAINING, BENCHMARK_TEST = (
    among(benchmark_scenes.scene_names(split), BENCHMARK.scenes or benchmark_scenes.SCENES)
    for split in (benchmark_scenes.TRAINING, benchmark_scenes.TEST)
)
BENCHMARK_FITS = BENCHMARK.fit
BENCHMARK_MODELS = dict.fromkeys(
    [*PLAIN["models"], "none", *OWN_MODELS, *(BENCHMARK.jupedsim if JUPEDSIM else [])]
    + list(BENCHMARK_FITS)
)
BENCHMARK_TRACKS = "results/benchmark/people/{place}.parquet"
BENCHMARK_MEASURES = "results/benchmark/people/{place}.npz"
BENCHMARK_FIT = "results/benchmark/fits/{model}.json"
BENCHMARK_RUN = "results/benchmark/runs/{model}/{setting}/{place}.json"


rule benchmark_people:
    """Read one of the benchmark's recordings, and measure its people."""
    input:
        lambda wildcards: given(map(raw, benchmark_scenes.SCENES[wildcards.place].files())),
    output:
        tracks=BENCHMARK_TRACKS,
        measures=BENCHMARK_MEASURES,
    log:
        "logs/benchmark_people/{place}.log",
    benchmark:
        "logs/benchmark_people/{place}.tsv"
    conda:
        ENVIRONMENT
    params:
        reading=lambda wildcards: benchmark_scenes.SCENES[wildcards.place].reading(raw),
        contents=contents(
            lambda wildcards: map(raw, benchmark_scenes.SCENES[wildcards.place].files())
        ),
        facts=lambda wildcards: benchmark_scenes.scene_facts(wildcards.place),
        code=code("benchmark/measure_people"),
    script:
        "../scripts/benchmark/measure_people.py"


rule benchmark_fit:
    """Fit one model on the training scenes."""
    input:
        tracks=expand(BENCHMARK_TRACKS, place=BENCHMARK_TRAINING),
        measures=expand(BENCHMARK_MEASURES, place=BENCHMARK_TRAINING),
        model=model_file,
    output:
        BENCHMARK_FIT,
    log:
        "logs/benchmark_fit/{model}.log",
    benchmark:
        "logs/benchmark_fit/{model}.tsv"
    wildcard_constraints:
        model=r"[\w.-]+",
    conda:
        ENVIRONMENT
    resources:
        runtime=240,
    params:
        model=model_to_run,
        names=lambda wildcards: BENCHMARK_FITS[wildcards.model],
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        evaluations=lambda wildcards: BENCHMARK.evaluations_left(wildcards.model),
        contents=contents(model_file),
        code=code("benchmark/fit_on_training"),
    script:
        "../scripts/benchmark/fit_on_training.py"


rule benchmark_run:
    """One model walks one test scene with each seed, and is scored."""
    input:
        tracks=BENCHMARK_TRACKS,
        measures=BENCHMARK_MEASURES,
        model=model_file,
        fit=lambda wildcards: expand(
            BENCHMARK_FIT, model=[wildcards.model] if wildcards.setting == "fitted" else []
        ),
    output:
        BENCHMARK_RUN,
    log:
        "logs/benchmark_run/{model}/{setting}/{place}.log",
    benchmark:
        "logs/benchmark_run/{model}/{setting}/{place}.tsv"
    wildcard_constraints:
        model=r"[\w.-]+",
        setting="default|fitted",
    conda:
        ENVIRONMENT
    params:
        model=model_to_run,
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        seeds=list(range(BENCHMARK.seeds)),
        contents=contents(model_file),
        code=code("benchmark/score_scene"),
    script:
        "../scripts/benchmark/score_scene.py"


rule benchmark:
    """Score every model on the benchmark. Not part of the default."""
    input:
        runs=expand(
            BENCHMARK_RUN, model=[*BENCHMARK_MODELS], setting="default", place=BENCHMARK_TEST
        )
        + expand(BENCHMARK_RUN, model=[*BENCHMARK_FITS], setting="fitted", place=BENCHMARK_TEST),
        fits=expand(BENCHMARK_FIT, model=[*BENCHMARK_FITS]),
    output:
        scores="results/tables/benchmark.csv",
        runs="results/tables/benchmark_runs.csv",
    log:
        "logs/benchmark.log",
    benchmark:
        "logs/benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("benchmark/score_tables"),
    script:
        "../scripts/benchmark/score_tables.py"
