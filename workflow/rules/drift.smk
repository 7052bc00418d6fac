# The bias of scrambling within short blocks of time, which decides their length.

BLOCK_BIAS = ROBUSTNESS["block_bias"]


rule block_trials:
    """Scramble one steady simulated crowd whole, and within blocks of several lengths."""
    input:
        str(RESOURCES / "steady/{scenario}.yaml"),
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
        run=lambda wildcards: {
            "parameters": PLAIN["models"][wildcards.model],
            "fps": SIMULATIONS.fps,
            "duration": SIMULATIONS.duration,
        },
        seeds=seeds(BLOCK_BIAS["seeds"]),
        method=SETTINGS.method,
        drift=without(PLAIN["drift"], "block_seconds"),
        block_seconds=BLOCK_BIAS["block_seconds"],
        warm_up=BLOCK_BIAS["warm_up"],
        contents=contents(lambda wildcards: [RESOURCES / f"steady/{wildcards.scenario}.yaml"]),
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
