# Models walk the recorded scenes, and are scored against the people.

from pedlaw.comparison import jupedsim_models
from pedlaw.comparison.geometry import geometry_files

REPLAYS, FITS = SETTINGS.replays, SETTINGS.fitted_models
# The settings name the study's recordings, which a user may have taken out.
REPLAY_SCENES = list(dict.fromkeys([*GROUPS.get(REPLAYS.group, []), *REPLAYS.walls]))
replayed_scenes, walled_scenes = at_hand_among(REPLAY_SCENES), at_hand_among(REPLAYS.walls)
REPLAY_INPUTS = {
    "recordings": expand("results/trajectories/{scene}.parquet", scene=replayed_scenes),
    "walls": lambda _: [walls for walls, *floors in wall_files(walled_scenes())],
    "floors": lambda _: [file for walls, *floors in wall_files(walled_scenes()) for file in floors],
}
JUPEDSIM = jupedsim_models.installed_version()
PEER_MODELS = jupedsim_models.IN_THE_STUDY if JUPEDSIM and REPLAYS.jupedsim else []
OWN_MODELS = SETTINGS.own_models
REPLAY_MODELS = [*PLAIN["models"], "none", *PEER_MODELS, *OWN_MODELS]
FITTED_SCENES = FITS.scenes or GROUPS.get(REPLAYS.group, [])
RECOVERY_SCENES = [scene for scene in FITS.recovery.scenes if scene in SETTINGS.recordings]
RECOVERY_MODEL_FILE = given(OWN_MODELS[name] for name in among([FITS.recovery.model], OWN_MODELS))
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
        scenes=replayed_scenes,
        walled=walled_scenes,
        model=model_to_run,
        parameters=lambda wildcards: PLAIN["models"].get(wildcards.model, {}),
        peer_version=peer_version,
        seed=REPLAYS.seed,
        contents=contents(lambda wildcards: replay_files() + model_file(wildcards)),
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
        digest=digest_file("replays"),
        table=reported("results/tables/replays.csv", "replays_table", "Replays"),
    log:
        "logs/replay_scores.log",
    benchmark:
        "logs/replay_scores.tsv"
    conda:
        ENVIRONMENT
    params:
        scenes=replayed_scenes,
        walled=walled_scenes,
        group=REPLAYS.group,
        members=lambda _: whole_groups().get(REPLAYS.group, []),
        models=REPLAY_MODELS,
        seed=REPLAYS.seed,
        digest=digest("replays"),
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
        data_files(among(REPLAY_SCENES, SETTINGS.recordings)),
        "results/tables/replays.csv",
        figures("replays"),
        settings_mark,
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
        contents=contents(model_file),
        code=code("benchmark/fit_model"),
    script:
        "../scripts/benchmark/fit_model.py"


rule recover_parameters:
    """Calibrate on a simulated crowd whose parameters are known, which shows the bias."""
    input:
        "results/trajectories/{scene}.parquet",
        RECOVERY_MODEL_FILE,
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
        contents=contents(RECOVERY_MODEL_FILE),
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
