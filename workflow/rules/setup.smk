# What happens before and after the jobs: the config is checked and the folder locked.
import pkgutil
import time

from synthcycle.pipeline.running import lock, status

with explained():
    CONFIG = configuration.resolve(config, SNAKEMAKE.config_files)
    LOCK = lock.hold() if SNAKEMAKE.changes_files else None

#: By rule: its checks of the config against the data, made before a run that depends on it.
PREFLIGHT = {}
#: By rule: the file with the message that a run ends on, if that rule has run.
CLOSING = {}
STARTED = time.time()
TOKEN, LOOK_AGAIN = status.token(CONFIG.sources)

if SNAKEMAKE.is_main and not LOOK_AGAIN:
    for gap in status.missing(CONFIG.readers, status.records()):
        logger.warning(gap.text)


onstart:
    from synthcycle.pipeline.studies import preflight

    planned = SNAKEMAKE.planned_rules()
    checks = dict.fromkeys(
        name for step in PREFLIGHT if step in planned for name in PREFLIGHT[step]
    )
    with explained():
        preflight.check(CONFIG, *map(pkgutil.resolve_name, checks))
    SNAKEMAKE.forget_groups()


onsuccess:
    for step in SNAKEMAKE.finished_rules() & set(CLOSING):
        if Path(CLOSING[step]).exists():
            print(f"\n{Path(CLOSING[step]).read_text(encoding='utf-8')}", end="")


onerror:
    # Once more, below Snakemake's account of the command that failed.
    for path in Path("logs").rglob("*.log"):
        if path.stat().st_mtime >= STARTED:
            text = path.read_text(encoding="utf-8", errors="replace")
            if "Error" in text:
                print(f"\n{text.strip()}\n(from {path})\n", file=sys.stderr)
