# Flow against the time step, and speed against density in a one-way corridor.

CORRIDOR_FIGURES = ["time_steps", "corridor"]


rule time_steps:
    """Halve the power law's time step again and again, and see where its flow settles."""
    input:
        usual="results/simulations/powerlaw/bottleneck",
        halved="results/simulations/powerlaw/half_step",
    output:
        numbers="results/simulations/time_steps.json",
        table="results/simulations/time_steps.parquet",
    log:
        "logs/time_steps.log",
    benchmark:
        "logs/time_steps.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        **PLAIN["simulations"]["time_steps"],
        seeds=seeds(SETTINGS.robustness.seeds),
        code=code("simulation/time_steps"),
    script:
        "../scripts/simulation/time_steps.py"


rule corridor:
    """Speed against density in a one-way corridor, with every model."""
    input:
        files_of_scenario("corridor"),
    output:
        numbers="results/simulations/corridor.json",
        table="results/simulations/corridor.parquet",
    log:
        "logs/corridor.log",
    benchmark:
        "logs/corridor.tsv"
    # First, so that it compiles every model while other cores read the recordings.
    priority: 20
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        models=PLAIN["models"],
        densities=SIMULATIONS.corridor.densities,
        seeds=seeds(SIMULATIONS.corridor.seeds),
        contents=contents(files_of_scenario("corridor")),
        code=code("simulation/corridor"),
    script:
        "../scripts/simulation/corridor.py"


rule corridor_figures:
    """Flow against the time step, and the models' speed against density."""
    input:
        time_steps="results/simulations/time_steps.parquet",
        corridor="results/simulations/corridor.parquet",
    output:
        **{name: figure(name, "Simulations") for name in CORRIDOR_FIGURES},
    log:
        "logs/figures/corridor.log",
    benchmark:
        "logs/figures/corridor.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/corridor_figures"),
    script:
        "../scripts/figures/corridor_figures.py"


rule recorded_corridors:
    """The recorded one-way corridors, measured like the simulated one."""
    input:
        expand(
            "results/kinematics/{scene}.parquet",
            scene=at_hand_among(SIMULATIONS.corridor.recordings),
        ),
    output:
        table="results/robustness/corridors.parquet",
        numbers="results/numbers/corridor.json",
        digest=digest_file("corridor"),
    log:
        "logs/recorded_corridors.log",
    benchmark:
        "logs/recorded_corridors.tsv"
    conda:
        ENVIRONMENT
    params:
        digest=digest("corridor"),
        code=code("recordings/recorded_corridors"),
    script:
        "../scripts/recordings/recorded_corridors.py"


rule corridor_people:
    """The models' speed against density, beside the people's."""
    input:
        people="results/robustness/corridors.parquet",
        models="results/simulations/corridor.parquet",
    output:
        figure("corridor_people", "Robustness"),
    log:
        "logs/figures/corridor_people.log",
    benchmark:
        "logs/figures/corridor_people.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/corridor_people"),
    script:
        "../scripts/figures/corridor_people.py"
