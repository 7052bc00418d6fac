"""A logger plugin for Snakemake: a line for each finished job, in place of a dozen.

The default profile asks for it by `logger: pedlaw`. Snakemake's log file still has everything.
It is loaded before the Snakefile has chosen which pedlaw runs, so it imports none.
"""

import logging
import sys

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent


class LogHandler(LogHandlerBase):
    """Once jobs run, shows only those lines, warnings, errors and records marked as `summary`."""

    writes_to_stream = True
    # Snakemake's own filter and formatter are used.
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        logging.Handler.__init__(self)  # which version 1 of the interface leaves to the plugin
        asked = self.common_settings
        self._in_full = asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet
        self._stream = sys.stdout if asked.stdout else sys.stderr
        self._is_running = False
        self._names: dict[int, str] = {}
        self._finished: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        try:
            for line in self._lines_for(record):
                print(line, file=self._stream, flush=True)
        except Exception:
            self.handleError(record)

    def _lines_for(self, record: logging.LogRecord) -> list[str]:
        facts = vars(record)
        event = facts.get("event")
        if self._in_full or not self._is_running:
            self._is_running = event == LogEvent.RUN_INFO  # the table of jobs comes just before
            text = self.format(record)
            if text in ("", "None"):  # an event that has no words
                return []
            return [f"\n{text}" if event == LogEvent.JOB_INFO else text]
        if event == LogEvent.JOB_INFO:
            words = [facts["rule_name"], *dict(facts["wildcards"].items()).values()]
            self._names[facts["jobid"]] = " ".join(words)
        elif event == LogEvent.JOB_FINISHED:
            self._finished.append(self._names.get(facts["job_id"], record.msg))
        elif event == LogEvent.PROGRESS:  # follows one job, or all those of a group
            names, self._finished, total = self._finished, [], facts["total"]
            numbered = enumerate(names, start=facts["done"] - len(names) + 1)
            return [f"[{number:{len(str(total))}}/{total}] {name}" for number, name in numbered]
        elif record.levelno > logging.INFO or facts.get("summary"):
            return [self.format(record)]
        return []
