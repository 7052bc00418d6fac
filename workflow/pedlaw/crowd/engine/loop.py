"""Many steps in one call. For a few hundred people, Python's calls would cost a fifth of a step."""

from typing import Any

import numba
import numpy as np
from numba import types
from numba.core import cgutils

from pedlaw.crowd.engine.model_interface import Record
from pedlaw.crowd.engine.motion import move
from pedlaw.crowd.engine.neighbours import Cells
from pedlaw.crowd.engine.simd_type import intrinsic
from pedlaw.support.kernels import kernel


def address_of(model_kernel: Any, arguments: tuple[Any, ...]) -> int:
    """Return the address of the kernel's machine code for these arguments.

    Numba caches a kernel that is handed such a number, but not one that is handed a kernel.
    """
    signature = tuple(map(numba.typeof, arguments))
    model_kernel.compile(signature)
    compiled = model_kernel.overloads[signature]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)


@intrinsic
def _call(typing: Any, address: Any, arguments: Any) -> Any:
    """Call the kernel at `address`, which returns nothing, and pass on any exception."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        convention, kinds = context.call_conv, list(arguments)
        pointer = convention.get_function_type(types.none, kinds).as_pointer()
        function, given = builder.inttoptr(values[0], pointer), values[1]
        status, _ = convention.call_function(
            builder, function, types.none, kinds, cgutils.unpack_tuple(builder, given)
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return context.get_dummy_value()

    return types.none(address, arguments), build


@kernel()
def take_steps(
    people: np.ndarray,
    moved: np.ndarray,
    cells: Cells,
    first: int,
    last: int,
    step: int,
    end_step: int,
    walls: np.ndarray,
    fences: np.ndarray,
    gates: np.ndarray,
    legs: np.ndarray,
    fates: np.ndarray,
    parameters: Record,
    time_step: float,
    follow: int,
    decide: int,
    accelerate: int,
    hold_back: int,
    steps_per_decision: int,
) -> tuple[int, bool]:
    """Step until `end_step`, or until the cells are stale. Return the step, and whether they are.

    For more than one step, `moved` must be `people`. The four kernels are given by their address,
    or as 0 where the run does not need one, which then is never compiled.
    """
    stale, arguments = False, (people, walls, cells, first, last, parameters)
    while step < end_step and not stale:
        if follow:
            _call(follow, (people, legs, cells, first, last, step * time_step))
        if decide and step % steps_per_decision == 0:
            _call(decide, arguments)
        _call(accelerate, arguments)
        if hold_back:
            _call(hold_back, (people, fences, gates, cells, first, last, time_step))
        step += 1
        stale = move(people, moved, walls, gates, cells, first, last, time_step, step, fates)
    return step, stale
