# What happens before and after the jobs: the config is checked and the folder locked.
import time
from contextlib import suppress

from synthcycle.pipeline.running import lock, status

with explained():
    CONFIG = configuration.resolve(config, workflow.configfiles)
    LOCK = lock.hold() if workflow.is_main_process and not workflow.output_settings.dryrun else None

STARTED = time.time()
TOKEN, LOOK_AGAIN = status.token(CONFIG.sources)

if workflow.is_main_process and not LOOK_AGAIN:
    readers = {name: study.data for name, study in CONFIG.studies.items()}
    for gap in status.missing(readers, status.records()):
        logger.warning(gap.text)


onstart:
    from synthcycle.pipeline.replication import backtest
    from synthcycle.pipeline.studies import preflight

    with explained():
        preflight.check(CONFIG, backtest.mistakes)
    # The default limit of 100 jobs a second is never reached here. Watching it starts a timer
    # after each job that then fires every second, which took a twentieth of a run.
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
    # Snakemake would reuse the groups that it formed before the download, with the jobs that the
    # checkpoint replaces still in them, and submit a group before its inputs exist.
    with suppress(AttributeError):
        workflow.dag.group_job_factory.cache.clear()


onsuccess:
    summary = Path(EVERYTHING["summary"])
    if summary.exists() and any(job.name == "manifest" for job in workflow.dag.finished_jobs):
        print(f"\n{summary.read_text(encoding='utf-8')}", end="")


onerror:
    # Once more, below Snakemake's account of the command that failed.
    for path in Path("logs").rglob("*.log"):
        if path.stat().st_mtime >= STARTED:
            text = path.read_text(encoding="utf-8", errors="replace")
            if "Error" in text:
                print(f"\n{text.strip()}\n(from {path})\n", file=sys.stderr)
