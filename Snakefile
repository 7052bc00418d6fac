# Reproduce Karamouzas, Skinner and Guy, PRL 113, 238701 (2014), from the raw recordings.

from compileall import compile_dir

from snakemake.utils import min_version

min_version("9.10")


include: "workflow/rules/library.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/availability.smk"
include: "workflow/rules/ending.smk"
include: "workflow/rules/measurement.smk"
include: "workflow/rules/recordings.smk"
include: "workflow/rules/measurement_figures.smk"
include: "workflow/rules/conditions.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/flow.smk"
include: "workflow/rules/simulation_figures.smk"
include: "workflow/rules/floors.smk"
include: "workflow/rules/verification.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/anticipation.smk"
include: "workflow/rules/drift.smk"
include: "workflow/rules/replays.smk"
include: "workflow/rules/benchmark.smk"
include: "workflow/rules/other_crowds.smk"
include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


rule measurements:
    """The paper's measurement, from the recordings and from the authors' samples."""
    input:
        data_files([scene for scenes in GROUPS.values() for scene in scenes], PAPER_GROUPS),
        "results/numbers/measurements.json",
        "results/tables/tableS1.csv",
        lambda _: figures(*measurement_figures()),
        settings_mark,
    localrule: True


rule simulations:
    """The paper's simulations. Works without the recordings."""
    input:
        "results/numbers/simulations.json",
        figures(*SIMULATION_FIGURES),
        ANIMATIONS,
        settings_mark,
    localrule: True


rule robustness:
    """How far the result holds: the scorecard and the report."""
    input:
        ALL_FILES,
        whole_study,
    localrule: True


rule all:
    """The whole study or, where files are missing, all that those at hand allow."""
    default_target: True
    input:
        "results/numbers/simulations.json",
        ANIMATIONS,
        whole_study,
    localrule: True


onstart:
    claim_folder()
    compile_dir(PACKAGE, quiet=2)  # once, and not in every job where Python keeps no bytecode


onsuccess:
    end_run()


onerror:
    end_run()
    report_errors()
