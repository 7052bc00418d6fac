# Models walk the recorded scenes, and are scored against the people.

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.geometry import geometry_files

REPLAYS, FITS = SETTINGS.replays, SETTINGS.fitted_models
# The settings name the study's recordings, which a user may have taken out.
WALLED = among(REPLAYS.walls, SCENES)
OPEN_SCENES = among(GROUPS.get(REPLAYS.group, []), SCENES)
REPLAYED = list(dict.fromkeys(OPEN_SCENES + WALLED))
REPLAY_FIGURES = allowed(replays=REPLAYED)
REPLAY_RESULTS = [
    *(["results/numbers/replays.json", "results/tables/replays.csv"] if REPLAYED else []),
    *figures(*REPLAY_FIGURES),
]
WALL_FILES = [list(map(str, geometry_files(REPLAYS.walls[scene]))) for scene in WALLED]
REPLAY_INPUTS = {
    "recordings": expand("results/trajectories/{scene}.parquet", scene=REPLAYED),
    "walls": [walls for walls, *floors in WALL_FILES],
    "floors": [floor for walls, *floors in WALL_FILES for floor in floors],
}
JUPEDSIM = jupedsim_models.installed_version()
PEER_MODELS = jupedsim_models.IN_THE_STUDY if JUPEDSIM and REPLAYS.jupedsim else []
OWN_MODELS = SETTINGS.own_models
REPLAY_MODELS = [*PLAIN["models"], "none", *PEER_MODELS, *OWN_MODELS]
FITTED_SCENES = FITS.scenes or GROUPS.get(REPLAYS.group, [])
RECOVERY_SCENES = [scene for scene in FITS.recovery.scenes if scene in SETTINGS.recordings]
SEARCH = {"evaluations": FITS.evaluations, "seed": REPLAYS.seed}


rule replay:
    """One model walks every scene."""
    input:
        **REPLAY_INPUTS,
        model=model_file,
    output:
        directory("results/replays/{model}"),
    log:
        "logs/replay/{model}.log",
    benchmark:
        "logs/replay/{model}.tsv"
    wildcard_constraints:
        model=r"[\w.-]+",
    conda:
        ENVIRONMENT
    params:
        scenes=REPLAYED,
        walled=WALLED,
        model=model_to_run,
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        seed=REPLAYS.seed,
        code=code("benchmark/replay"),
    script:
        "../scripts/benchmark/replay.py"


rule replay_scores:
    """Rank the models by their distance from the people."""
    input:
        **REPLAY_INPUTS,
        replays=expand("results/replays/{model}", model=REPLAY_MODELS),
    output:
        numbers="results/numbers/replays.json",
        table=reported("results/tables/replays.csv", "replays_table", "Replays"),
    log:
        "logs/replay_scores.log",
    benchmark:
        "logs/replay_scores.tsv"
    conda:
        ENVIRONMENT
    params:
        scenes=REPLAYED,
        walled=WALLED,
        group=REPLAYS.group,
        members=WHOLE_GROUPS.get(REPLAYS.group, []),
        models=REPLAY_MODELS,
        seed=REPLAYS.seed,
        code=code("benchmark/replay_scores"),
    script:
        "../scripts/benchmark/replay_scores.py"


rule replay_figure:
    """The models' distances, and the measures that they come from."""
    input:
        numbers="results/numbers/replays.json",
        table="results/tables/replays.csv",
    output:
        figure("replays", "Replays"),
    log:
        "logs/figures/replays.log",
    benchmark:
        "logs/figures/replays.tsv"
    group:
        "figures"
    conda:
        ENVIRONMENT
    params:
        code=code("figures/replay_figure"),
    script:
        "../scripts/figures/replay_figure.py"


rule replays:
    """Every model walks the recorded scenes, and is ranked by its distance from the people."""
    input:
        REPLAY_RESULTS,
        data_files([*GROUPS.get(REPLAYS.group, []), *among(REPLAYS.walls, SETTINGS.recordings)]),
    localrule: True


rule fit_model:
    """Calibrate one model on all scenes but one, and score it on that one."""
    input:
        scenes=lambda wildcards: expand(
            "results/trajectories/{scene}.parquet",
            scene=list(dict.fromkeys([wildcards.scene, *FITTED_SCENES])),
        ),
        model=model_file,
    output:
        rows="results/fitted_models/{model}/without_{scene}.json",
        parameters="results/fitted_models/{model}/without_{scene}.yaml",
    log:
        "logs/fit_model/{model}/{scene}.log",
    benchmark:
        "logs/fit_model/{model}/{scene}.tsv"
    wildcard_constraints:
        model=r"[\w.-]+",
    conda:
        ENVIRONMENT
    resources:
        runtime=90,
    params:
        model=model_to_run,
        names=lambda wildcards: FITS.fit[wildcards.model],
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        search=SEARCH,
        code=code("benchmark/fit_model"),
    script:
        "../scripts/benchmark/fit_model.py"


rule recover_parameters:
    """Calibrate on a simulated crowd whose parameters are known, which shows the bias."""
    input:
        "results/trajectories/{scene}.parquet",
        OWN_MODELS.get(FITS.recovery.model, []),
    output:
        "results/recovered/{scene}/{truth}.json",
    log:
        "logs/recover_parameters/{scene}/{truth}.log",
    benchmark:
        "logs/recover_parameters/{scene}/{truth}.tsv"
    conda:
        ENVIRONMENT
    resources:
        runtime=30,
    params:
        model=OWN_MODELS.get(FITS.recovery.model, FITS.recovery.model),
        truth=lambda wildcards: FITS.recovery.truths[wildcards.truth],
        parameters=PLAIN["models"].get(FITS.recovery.model, {}),
        search=SEARCH,
        code=code("benchmark/recover_parameters"),
    script:
        "../scripts/benchmark/recover_parameters.py"


rule fitted_models:
    """Calibrate each model, leaving one scene out at a time. Not part of the default."""
    input:
        fits=expand(rules.fit_model.output.rows, model=list(FITS.fit), scene=FITTED_SCENES),
        recoveries=expand(
            rules.recover_parameters.output,
            scene=RECOVERY_SCENES,
            truth=list(FITS.recovery.truths),
        ),
    output:
        fits="results/tables/fitted_models.csv",
        recoveries="results/tables/recovered_parameters.csv",
    log:
        "logs/fitted_models.log",
    benchmark:
        "logs/fitted_models.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("benchmark/fit_tables"),
    script:
        "../scripts/benchmark/fit_tables.py"
