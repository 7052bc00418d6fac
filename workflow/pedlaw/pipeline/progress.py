"""A line for each finished job, in place of Snakemake's dozen. Its log file keeps them all."""

import logging
import sys

from pedlaw.support.terminal import printable

ROUTINE_EVENTS = {"job_info", "group_info", "job_started", "job_finished", "progress"}
ROUTINE_MESSAGE = "Select jobs to execute..."


class JobLines(logging.Filter):
    """A filter for the terminal's handler, which lets warnings and errors pass whole."""

    def __init__(self, total: int) -> None:
        super().__init__()
        self._total, self._done = total, 0
        self._names: dict[int, str] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        facts = vars(record)
        event = getattr(facts.get("event"), "value", None)
        if event == "job_info":
            words = [facts["rule_name"], *dict(facts["wildcards"].items()).values()]
            self._names[facts["jobid"]] = printable(" ".join(words))
        elif event == "job_finished":
            self._done += 1
            count = f"{self._done:{len(str(self._total))}}/{self._total}"
            print(f"[{count}] {self._names.get(facts['job_id'], record.msg)}", file=sys.stderr)
        is_routine = event in ROUTINE_EVENTS or record.msg == ROUTINE_MESSAGE
        return record.levelno > logging.INFO or not is_routine


def show_a_line_for_each_job(logger: logging.Logger, total: int) -> None:
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(JobLines(total))
