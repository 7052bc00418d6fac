"""Saying why the simulator's first use on a machine takes long."""

from contextlib import AbstractContextManager

from numba.core import event

from pedlaw.support.terminal import tell

NOTICE = "Compiling the simulator for this machine. That is done once, and takes 10 to 30 s."


class _Announcer(event.Listener):
    told = False

    def on_start(self, _: event.Event) -> None:
        if not self.told:
            self.told = True
            tell(NOTICE)

    def on_end(self, _: event.Event) -> None:
        pass


def announcing_compilation() -> AbstractContextManager[None]:
    """Return a context that says so, once, if numba has to compile anything within it."""
    return event.install_listener("numba:compile", _Announcer())
