"""Compare a finished run with the released numbers. `synthcycle verify` runs this."""

from pathlib import Path

from synthcycle.pipeline.replication.release import expected


def main(directory: Path, everything: bool) -> None:
    print(expected.verify_folder(directory / "results", everything=everything))
