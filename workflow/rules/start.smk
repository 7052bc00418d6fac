# What happens as a run starts: its lock, what the terminal shows, and how the jobs are started.

from functools import partial

from snakemake.benchmark import benchmarked
from snakemake.script import PythonScript

from pedlaw.pipeline.job import claim_folder
from pedlaw.pipeline.progress import show_a_line_for_each_job
from pedlaw.pipeline.warm_start import run_script, warm_up

LOCK = Path.cwd() / ".snakemake/pedlaw.lock"
USUAL_JOB_RATE = (100, 1)  # jobs, in so many seconds
SAMPLING_SECONDS = 3  # of a job's memory; twice a second costs 3% of the study


def start_warm(start_cold, script, file, edit=False):
    """Stand in for Snakemake's own start of a script, unless the job needs a Python of its own."""
    apart = script.conda_env, script.container_img, script.env_modules, script.shadow_dir
    if any(apart) or script.threads > 1:
        return start_cold(script, file, edit)
    watch = partial(benchmarked, benchmark_record=script.bench_record, interval=SAMPLING_SECONDS)
    run_script(file, script.resources.get("tmpdir"), watch)


def speed_up_local_jobs(jobs):
    # Each finished job leaves this limit one more timer, which plans all jobs again every second.
    limit = workflow.scheduler.job_rate_limiter
    if limit and (limit.max_jobs, limit.timespan) == USUAL_JOB_RATE:
        workflow.scheduler.job_rate_limiter = None
    if not workflow.deployment_settings.deployment_method and warm_up(jobs):
        start_cold = PythonScript.execute_script
        PythonScript.execute_script = lambda *job, **how: start_warm(start_cold, *job, **how)


onstart:
    claim_folder(LOCK)
    jobs, shown = len(list(workflow.dag.needrun_jobs())), workflow.output_settings
    if not (shown.verbose or shown.quiet or shown.printshellcmds):
        show_a_line_for_each_job(logger, jobs)
    if workflow.local_exec and not workflow.touch:
        speed_up_local_jobs(jobs)
