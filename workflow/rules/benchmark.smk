# The benchmark: every model on the test scenes, at its defaults and fitted on the training scenes.

from pedlaw.comparison.benchmark_scenes import TEST, TRAINING

BENCHMARK = SETTINGS.benchmark
BENCHMARK_SUITES = BENCHMARK.load_suites()  # by the wildcard `suite`
BENCHMARK_GIVEN = dict(zip(BENCHMARK_SUITES, BENCHMARK.suites))
BENCHMARK_TRAINING, BENCHMARK_TEST = (
    {key: BENCHMARK.scenes_of(suite, split) for key, suite in BENCHMARK_SUITES.items()}
    for split in (TRAINING, TEST)
)
BENCHMARK_FITS = BENCHMARK.fit
BENCHMARK_FITTED_ON = [key for key in BENCHMARK_SUITES if BENCHMARK_TRAINING[key]]
BENCHMARK_MODELS = dict.fromkeys(
    [*PLAIN["models"], "none", *OWN_MODELS, *(BENCHMARK.jupedsim if JUPEDSIM else [])]
    + list(BENCHMARK_FITS)
)
BENCHMARK_TRACKS = "results/benchmark/{suite}people/{place}.parquet"
BENCHMARK_MEASURES = "results/benchmark/{suite}people/{place}.npz"
BENCHMARK_FIT = "results/benchmark/{suite}fits/{model}.json"
BENCHMARK_RUN = "results/benchmark/{suite}runs/{model}/{setting}/{place}.json"
# The page shows the built-in models in the training scenes too, but JuPedSim's are slow.
BENCHMARK_RUNS = {
    key: [
        BENCHMARK_RUN.format(suite=key, model=model, setting=setting, place=place)
        for setting, models, places in [
            ("default", BENCHMARK_MODELS, BENCHMARK_TEST[key]),
            ("default", [*PLAIN["models"], "none"], BENCHMARK_TRAINING[key]),
            ("fitted", BENCHMARK_FITS if BENCHMARK_TRAINING[key] else [], BENCHMARK_TEST[key]),
        ]
        for model in models
        for place in places
    ]
    for key in BENCHMARK_SUITES
}
benchmark_scene = lambda wildcards: BENCHMARK_SUITES[wildcards.suite].scenes[wildcards.place]
benchmark_pins = lambda wildcards: {f: raw(f) for f in benchmark_scene(wildcards).pinned_files}
benchmark_files = lambda wildcards: given(
    [*benchmark_pins(wildcards).values(), *benchmark_scene(wildcards).own_files]
)


wildcard_constraints:
    suite=r"(suites/[^/]+/)?",
    place=r"[^/]+",


rule benchmark_people:
    """Read one of the benchmark's recordings, and measure its people."""
    input:
        benchmark_files,
    output:
        tracks=BENCHMARK_TRACKS,
        measures=BENCHMARK_MEASURES,
    log:
        "logs/benchmark_people/{suite}{place}.log",
    benchmark:
        "logs/benchmark_people/{suite}{place}.tsv"
    conda:
        ENVIRONMENT
    params:
        suite=lambda wildcards: BENCHMARK_GIVEN[wildcards.suite],
        pinned=benchmark_pins,
        contents=contents(benchmark_files),
        facts=lambda wildcards: benchmark_scene(wildcards).facts(),
        code=code("benchmark/measure_people"),
    script:
        "../scripts/benchmark/measure_people.py"


rule benchmark_fit:
    """Fit one model on the training scenes."""
    input:
        tracks=lambda w: expand(BENCHMARK_TRACKS, suite=w.suite, place=BENCHMARK_TRAINING[w.suite]),
        measures=lambda w: expand(
            BENCHMARK_MEASURES, suite=w.suite, place=BENCHMARK_TRAINING[w.suite]
        ),
        model=model_file,
    output:
        BENCHMARK_FIT,
    log:
        "logs/benchmark_fit/{suite}{model}.log",
    benchmark:
        "logs/benchmark_fit/{suite}{model}.tsv"
    wildcard_constraints:
        model=r"[\w.-]+",
    conda:
        ENVIRONMENT
    resources:
        runtime=240,
    params:
        model=model_to_run,
        suite=lambda wildcards: BENCHMARK_GIVEN[wildcards.suite],
        kinds=lambda w: {
            name: BENCHMARK_SUITES[w.suite].scenes[name].kind
            for name in BENCHMARK_TRAINING[w.suite]
        },
        names=lambda wildcards: BENCHMARK_FITS[wildcards.model],
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        evaluations=lambda wildcards: BENCHMARK.evaluations_left(wildcards.model),
        contents=contents(model_file),
        code=code("benchmark/fit_on_training"),
    script:
        "../scripts/benchmark/fit_on_training.py"


rule benchmark_run:
    """One model walks one scene with each seed, and is scored."""
    input:
        tracks=BENCHMARK_TRACKS,
        measures=BENCHMARK_MEASURES,
        model=model_file,
        fit=lambda wildcards: expand(
            BENCHMARK_FIT,
            suite=wildcards.suite,
            model=[wildcards.model] if wildcards.setting == "fitted" else [],
        ),
    output:
        BENCHMARK_RUN,
    log:
        "logs/benchmark_run/{suite}{model}/{setting}/{place}.log",
    benchmark:
        "logs/benchmark_run/{suite}{model}/{setting}/{place}.tsv"
    wildcard_constraints:
        model=r"[\w.-]+",
        setting="default|fitted",
    conda:
        ENVIRONMENT
    params:
        model=model_to_run,
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        suite=lambda wildcards: BENCHMARK_GIVEN[wildcards.suite],
        seeds=list(range(BENCHMARK.seeds)),
        contents=contents(model_file),
        code=code("benchmark/score_scene"),
    script:
        "../scripts/benchmark/score_scene.py"


rule benchmark:
    """Score every model on each suite of the benchmark. Not part of the default."""
    input:
        runs=sum(BENCHMARK_RUNS.values(), []),
        fits=expand(BENCHMARK_FIT, suite=BENCHMARK_FITTED_ON, model=[*BENCHMARK_FITS]),
    output:
        scores="results/tables/benchmark.csv",
        runs="results/tables/benchmark_runs.csv",
        scenes="results/tables/benchmark_scenes.csv",
    log:
        "logs/benchmark.log",
    benchmark:
        "logs/benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        suites=BENCHMARK.suites,
        kinds=[
            [(s.kind, s.split) for s in suite.scenes.values()]
            for suite in BENCHMARK_SUITES.values()
        ],
        code=code("benchmark/score_tables"),
    script:
        "../scripts/benchmark/score_tables.py"
