"""The simulator's first use on a machine, when its kernels are compiled."""

import gc
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event

from pedlaw.crowd.engine.stepping import NeighbourKernels
from pedlaw.crowd.models import load_model
from pedlaw.support.cores import available_cores
from pedlaw.support.terminal import tell

NOTICE = "Compiling the simulator for this machine. That is done once, and takes 10 to 30 s."


class _FirstCompilation(event.Listener):
    def __init__(self, model: str) -> None:
        self.model, self.begun = model, False
        self.helper: subprocess.Popen[bytes] | None = None

    def on_start(self, _: event.Event) -> None:
        if self.begun:
            return
        self.begun = True
        tell(NOTICE)
        if available_cores() > 1:  # if the helper fails, this process compiles the model itself
            command = [sys.executable, "-P", "-m", __name__, self.model]
            self.helper = subprocess.Popen(command, stderr=subprocess.DEVNULL)

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def compiling_on_two_cores(model: str) -> Iterator[None]:
    """If anything must be compiled, say so, and let a second process compile the model."""
    first = _FirstCompilation(model)
    try:
        with event.install_listener("numba:compile", first):
            yield
    finally:
        if first.helper:
            first.helper.kill()
            first.helper.wait()


if __name__ == "__main__":
    gc.disable()
    module = load_model(sys.argv[1])
    NeighbourKernels.of(module, module.Parameters.check({}, source=sys.argv[1]))
