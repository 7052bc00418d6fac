# The controls on steady simulated crowds: the bias of short blocks of time, and poor cameras.

BLOCK_BIAS, CAMERAS = ROBUSTNESS["block_bias"], ROBUSTNESS["camera_errors"]


rule block_trials:
    """Scramble one steady simulated crowd whole, and within blocks of several lengths."""
    input:
        steady_scenario,
    output:
        "results/robustness/blocks/{model}/{scenario}.parquet",
    log:
        "logs/block_trials/{model}/{scenario}.log",
    benchmark:
        "logs/block_trials/{model}/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        run=steady_run,
        seeds=seeds(BLOCK_BIAS["seeds"]),
        method=SETTINGS.method,
        drift=without(PLAIN["drift"], "block_seconds"),
        block_seconds=BLOCK_BIAS["block_seconds"],
        warm_up=BLOCK_BIAS["warm_up"],
        contents=contents(steady_scenario),
        code=code("robustness/block_trials"),
    script:
        "../scripts/robustness/block_trials.py"


rule block_bias:
    """The shortest blocks that leave steady crowds' exponents alone. Outside the default."""
    input:
        expand("results/robustness/blocks/{crowd}.parquet", crowd=BLOCK_BIAS["crowds"]),
    output:
        table=reported("results/tables/block_bias.csv", "block_bias", "Robustness"),
        numbers="results/robustness/block_bias.json",
    log:
        "logs/block_bias.log",
    benchmark:
        "logs/block_bias.tsv"
    conda:
        ENVIRONMENT
    params:
        margin=SETTINGS.verdicts.margin,
        in_use=SETTINGS.drift.block_seconds,
        code=code("robustness/block_bias"),
    script:
        "../scripts/robustness/block_bias.py"


rule camera_trials:
    """Analyse one steady simulated crowd at each noise and frame rate."""
    input:
        steady_scenario,
    output:
        "results/robustness/cameras/{model}/{scenario}.parquet",
    log:
        "logs/camera_trials/{model}/{scenario}.log",
    benchmark:
        "logs/camera_trials/{model}/{scenario}.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        run=steady_run,
        seeds=seeds(CAMERAS["seeds"]),
        method=SETTINGS.method,
        drift=PLAIN["drift"],
        cameras=without(CAMERAS, "seeds"),
        warm_up=BLOCK_BIAS["warm_up"],
        contents=contents(steady_scenario),
        code=code("robustness/camera_trials"),
    script:
        "../scripts/robustness/camera_trials.py"


rule camera_errors:
    """How often a poor camera turns a verdict against the clean crowd's. Outside the default."""
    input:
        expand("results/robustness/cameras/{crowd}.parquet", crowd=BLOCK_BIAS["crowds"]),
    output:
        table="results/tables/camera_errors.csv",
        numbers="results/robustness/camera_errors.json",
    log:
        "logs/camera_errors.log",
    benchmark:
        "logs/camera_errors.tsv"
    conda:
        ENVIRONMENT
    params:
        rule=PLAIN["verdicts"],
        code=code("robustness/camera_errors"),
    script:
        "../scripts/robustness/camera_errors.py"
