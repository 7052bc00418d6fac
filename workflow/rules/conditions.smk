# The user's own groups as the conditions of an experiment. Not part of the default.

from pedlaw.pipeline.settings.conditions import settings_not_taken

CONDITIONS = SETTINGS.conditions.among(GROUPS)
COMPARED = sum(CONDITIONS.values(), [])
COMPARED_FILES = data_files(COMPARED) + label_files(COMPARED if SETTINGS.conditions.pairs else [])


rule conditions:
    """Compare the user's groups as `pedlaw analyze --by` does. Needs none of the paper's files."""
    input:
        recordings=COMPARED_FILES,
        templates=TEMPLATES,
    output:
        page=reported("results/conditions/report.html", "conditions", "Conditions"),
        summary="results/conditions/summary.json",
        differences="results/conditions/differences.csv",
        figures=expand(
            "results/conditions/{name}.{kind}",
            name=["fig1", "fig2", "figS2"],
            kind=["png", "pdf", "csv"],
        ),
    log:
        "logs/conditions.log",
    benchmark:
        "logs/conditions.tsv"
    conda:
        ENVIRONMENT
    threads: 4
    resources:
        runtime=30,
    params:
        readings={
            group: [SETTINGS.labelled_reading(scene, raw)[0] for scene in scenes]
            for group, scenes in CONDITIONS.items()
        },
        settings={
            "recordings": {scene: PLAIN["recordings"][scene] for scene in COMPARED},
            "conditions": PLAIN["conditions"] | {"groups": list(CONDITIONS)},
            "pairs": PLAIN["pairs"],
            "kinematics": {"cutoff_hz": SETTINGS.kinematics.cutoff_hz},
            "scramble": {"seed": SETTINGS.scramble.seed},
        },
        not_taken=settings_not_taken(SETTINGS),
        contents=contents(COMPARED_FILES + TEMPLATES),
        code=code("report/conditions"),
    script:
        "../scripts/report/conditions.py"
