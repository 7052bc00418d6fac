"""What the command line shows: messages and progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pedlaw.support.notes import warnings_first


def printable(text: str) -> str:
    """Return the text with control characters escaped, so that none reaches the terminal."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def tell(*lines: str) -> None:
    """Print the lines on standard error, with any warnings among them first."""
    for line in warnings_first(lines):
        print(printable(line), file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the fraction done. It shows nothing unless on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn

    columns = (SpinnerColumn(), *Progress.get_default_columns())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done: bar.update(task, total=1.0, completed=min(done, 0.99))
