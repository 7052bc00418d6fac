"""Many steps in one call. For a few hundred people, Python's calls would cost a fifth of a step."""

from typing import Any, NamedTuple, Self

import numba
import numpy as np
from numba import types
from numba.core import cgutils

from pedlaw.crowd.engine.fences import hold_back
from pedlaw.crowd.engine.itineraries import follow
from pedlaw.crowd.engine.model_interface import Model, Record
from pedlaw.crowd.engine.motion import move
from pedlaw.crowd.engine.neighbours import Cells
from pedlaw.crowd.engine.simd_type import intrinsic
from pedlaw.support.kernels import kernel


class Setup(NamedTuple):
    """What every step of a run works with, besides the people and their cells."""

    walls: np.ndarray
    fences: np.ndarray
    gates: np.ndarray
    legs: np.ndarray
    fates: np.ndarray
    parameters: Record
    time_step: float
    steps_per_decision: int


class Addresses(NamedTuple):
    """The kernels of a step. One that the run does not need is 0, and is never compiled.

    Numba caches a kernel that is handed such numbers, but not one that is handed kernels.
    """

    follow: int
    decide: int
    accelerate: int
    hold_back: int

    @classmethod
    def of(cls, model: Model, people: np.ndarray, cells: Cells, setup: Setup) -> Self:
        """Return the addresses for the calls that `take_steps` makes."""
        walls, fences, gates, legs, _, parameters, time_step, _ = setup
        span = cells, 0, len(cells.starts) - 1
        for_model = people, walls, *span, parameters
        for_fences = people, fences, gates, *span, time_step
        return cls(
            follow=_address_of(follow, (people, legs, *span, time_step)) if len(legs) else 0,
            decide=_address_of(model.decide, for_model) if hasattr(model, "decide") else 0,
            accelerate=_address_of(model.accelerate, for_model),
            hold_back=_address_of(hold_back, for_fences) if len(fences) else 0,
        )


def _address_of(step_kernel: Any, arguments: tuple[Any, ...]) -> int:
    """Return the address of the kernel's machine code for these types of argument."""
    signature = tuple(map(numba.typeof, arguments))
    step_kernel.compile(signature)
    compiled = step_kernel.overloads[signature]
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
    setup: Setup,
    kernels: Addresses,
) -> tuple[int, bool]:
    """Step until `end_step`, or until the cells are stale. Return the step, and whether they are.

    For more than one step, `moved` must be `people`.
    """
    walls, fences, gates, legs, fates, parameters, time_step, steps_per_decision = setup
    stale, for_model = False, (people, walls, cells, first, last, parameters)
    while step < end_step and not stale:
        if kernels.follow:
            _call(kernels.follow, (people, legs, cells, first, last, step * time_step))
        if kernels.decide and step % steps_per_decision == 0:
            _call(kernels.decide, for_model)
        _call(kernels.accelerate, for_model)
        if kernels.hold_back:
            _call(kernels.hold_back, (people, fences, gates, cells, first, last, time_step))
        step += 1
        stale = move(people, moved, walls, gates, cells, first, last, time_step, step, fates)
    return step, stale
