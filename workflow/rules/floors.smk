# Users' own floors: how long each takes to empty, and where it jams. Not part of the default.

FLOORS = SETTINGS.floors


rule simulate_floor:
    """Run one scenario for every seed, and write its answer and its page."""
    input:
        scenario=files_of_floor,
        templates=TEMPLATES,
    output:
        page=reported("results/floors/{floor}/report.html", "floor", "Floors"),
        summary="results/floors/{floor}/summary.json",
    log:
        "logs/simulate_floor/{floor}.log",
    benchmark:
        "logs/simulate_floor/{floor}.tsv"
    conda:
        ENVIRONMENT
    threads: FLOORS.seeds
    resources:
        runtime=30,
    params:
        scenario=lambda wildcards: FLOORS.by_name[wildcards.floor],
        model=FLOORS.model,
        parameters=PLAIN["models"][FLOORS.model],
        seeds=FLOORS.seeds,
        first_seed=SIMULATIONS.first_seed,
        duration=SIMULATIONS.duration,
        contents=contents(lambda wildcards: files_of_floor(wildcards) + TEMPLATES),
        code=code("simulation/floor"),
    script:
        "../scripts/simulation/floor.py"


rule floors:
    """The answer and the page of each scenario in `floors.scenarios`. Not part of the default."""
    input:
        expand(rules.simulate_floor.output.summary, floor=list(FLOORS.by_name)),
    localrule: True
