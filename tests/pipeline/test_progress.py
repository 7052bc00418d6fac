import logging
from enum import Enum

from pedlaw.pipeline.progress import JobLines

Event = Enum("Event", {name: name for name in ("job_info", "job_finished", "job_error")})


def shown(lines, level=logging.INFO, **facts):
    return lines.filter(logging.makeLogRecord({"levelno": level, **facts}))


def test_a_job_gets_one_line_when_it_ends_and_all_that_is_not_routine_passes(capsys):
    lines = JobLines(total=12)
    job = {"rule_name": "parse", "wildcards": {"scene": "a\x1b[2J"}}
    assert not shown(lines, event=Event.job_info, jobid=7, **job)
    assert capsys.readouterr().err == ""
    assert not shown(lines, event=Event.job_finished, job_id=7)
    assert capsys.readouterr().err == "[ 1/12] parse a\\x1b[2J\n"
    assert shown(lines, logging.ERROR, event=Event.job_error)
    assert shown(lines, msg="Trying to restart job 7.")
