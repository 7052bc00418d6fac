# The anticipation ratio of single recordings and of the models, and how often verdicts err.

RATIO_CASES = [
    [model, scenario]
    for model in PLAIN["models"]
    for scenario in dict.fromkeys([*COUNTERPARTS, *SIMULATIONS.more_scenarios])
]


rule anticipation:
    """The anticipation ratio of each group and its scenes, also at other horizons and spans."""
    input:
        expand("results/trajectories/{scene}.parquet", scene=grouped_scenes),
    output:
        table="results/anticipation/grouped.parquet",
        numbers="results/anticipation/grouped.json",
    log:
        "logs/anticipation/grouped.log",
    benchmark:
        "logs/anticipation/grouped.tsv"
    conda:
        ENVIRONMENT
    params:
        scenes=grouped_scenes,
        groups=whole_groups,
        method=PLAIN["anticipation"],
        lanes=PLAIN["lanes"],
        horizons=SETTINGS.robustness.ratios.horizons,
        spans=SETTINGS.robustness.ratios.spans,
        threshold=SETTINGS.verdicts.threshold,
        boxes=EDIE_BOXES,
        code=code("recordings/anticipation"),
    script:
        "../scripts/recordings/anticipation.py"


use rule anticipation as single_anticipation with:
    input:
        expand("results/trajectories/{scene}.parquet", scene=single_scenes),
    output:
        table="results/anticipation/single.parquet",
        numbers="results/anticipation/single.json",
    log:
        "logs/anticipation/single.log",
    benchmark:
        "logs/anticipation/single.tsv"
    params:
        scenes=single_scenes,
        groups={},


use rule anticipation as further_anticipation with:
    input:
        expand("results/trajectories/{scene}.parquet", scene=FURTHER_SCENES),
    output:
        table="results/anticipation/further.parquet",
        numbers="results/anticipation/further.json",
    log:
        "logs/anticipation/further.log",
    benchmark:
        "logs/anticipation/further.tsv"
    params:
        scenes=FURTHER_SCENES,
        groups={},
        horizons=[],


rule simulated_ratios:
    """The density of each simulated crowd, and the hallway's ratio at other horizons."""
    input:
        [STORED_RUNS[model, case] for model, case in RATIO_CASES],
    output:
        table="results/anticipation/simulated.parquet",
        numbers="results/anticipation/simulated.json",
    log:
        "logs/anticipation/simulated.log",
    benchmark:
        "logs/anticipation/simulated.tsv"
    conda:
        ENVIRONMENT
    params:
        cases=RATIO_CASES,
        method=PLAIN["anticipation"],
        horizons=ROBUSTNESS["ratios"]["horizons"],
        boxes=EDIE_BOXES,
        code=code("simulation/simulated_ratios"),
    script:
        "../scripts/simulation/simulated_ratios.py"


rule anticipation_figures:
    """The anticipation ratio against density, and against horizon and span."""
    input:
        numbers=[
            *expand("results/anticipation/{part}.json", part=["grouped", "single", "simulated"]),
            *expand("results/fits/simulated/{set}.json", set=BATCH_SETS),
        ],
        tables=expand(
            "results/anticipation/{part}.parquet", part=["grouped", "single", "simulated"]
        ),
    output:
        **{name: figure(name, "Robustness") for name in ("anticipation", "horizon")},
    log:
        "logs/figures/anticipation.log",
    benchmark:
        "logs/figures/anticipation.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        flows=lambda _: flows_of(scenes_so_far()),
        cases=RATIO_CASES,
        threshold=SETTINGS.verdicts.threshold,
        usual={"horizon": SETTINGS.anticipation.horizon, "span": SETTINGS.anticipation.span},
        code=code("figures/anticipation_figures"),
    script:
        "../scripts/figures/anticipation_figures.py"


rule all_ratios:
    """The ratio against density, with the further recordings too. Outside the default."""
    input:
        expand("results/anticipation/{part}.json", part=["grouped", "single", "further"]),
    output:
        figure("anticipation_all", "Robustness"),
    log:
        "logs/figures/anticipation_all.log",
    benchmark:
        "logs/figures/anticipation_all.tsv"
    conda:
        ENVIRONMENT
    params:
        flows=lambda _: flows_of(scenes_so_far() + FURTHER_SCENES),
        threshold=SETTINGS.verdicts.threshold,
        code=code("figures/all_ratios"),
    script:
        "../scripts/figures/all_ratios.py"


rule verdict_trials:
    """Analyse a recording whole, thinned to lower rates, and cut into parts."""
    input:
        "results/trajectories/{scene}.parquet",
    output:
        "results/robustness/verdicts/{scene}.parquet",
    log:
        "logs/verdict_trials/{scene}.log",
    benchmark:
        "logs/verdict_trials/{scene}.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=15,
    params:
        method=SETTINGS.method,
        anticipation=PLAIN["anticipation"],
        drift=PLAIN["drift"],
        copies=without(ROBUSTNESS["verdict_errors"], "most_errors"),
        code=code("robustness/verdict_trials"),
    script:
        "../scripts/robustness/verdict_trials.py"


rule verdict_errors:
    """How often a firm verdict of `analyze` errs. A target of its own, outside the default."""
    input:
        expand("results/robustness/verdicts/{scene}.parquet", scene=SETTINGS.all_recordings),
    output:
        table=reported("results/tables/verdicts.csv", "verdicts", "Robustness"),
        numbers="results/robustness/verdict_errors.json",
    log:
        "logs/verdict_errors.log",
    benchmark:
        "logs/verdict_errors.tsv"
    conda:
        ENVIRONMENT
    params:
        tuning=list(SETTINGS.recordings),
        rule=PLAIN["verdicts"],
        most_errors=ROBUSTNESS["verdict_errors"]["most_errors"],
        code=code("robustness/verdict_errors"),
    script:
        "../scripts/robustness/verdict_errors.py"
