"""A type for kernels that holds sixteen float32 values, with +, − and ×.

The compiler vectorises loops by itself, but cannot pack their answers into bits. Formulas that
were written for single numbers run on this type unchanged, on any processor.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from pedlaw.crowd.engine.simd_math import LANES

FLOATS, INTEGERS = (ir.VectorType(kind, LANES) for kind in (ir.FloatType(), ir.IntType(32)))
ARITHMETIC = {
    operator.add: "fadd",
    operator.sub: "fsub",
    operator.mul: "fmul",
    operator.neg: "fneg",
}

intrinsic: Any = extending.intrinsic  # its functions are called without their first argument


class Vector(types.Type):
    pass


VECTOR = Vector("Vector")
register_model(Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, FLOATS))


def _define(operation: Any, instruction: str) -> None:
    operands = [VECTOR] * (1 if operation is operator.neg else 2)

    def result_type(a: Any, b: Any = VECTOR) -> Any:
        return VECTOR if a == b == VECTOR else None

    type_callable(operation)(lambda context: result_type)
    lower_builtin(operation, *operands)(
        lambda context, builder, signature, values: getattr(builder, instruction)(
            *values, flags=["contract", "nsz"]
        )
    )


for operation, instruction in ARITHMETIC.items():
    _define(operation, instruction)


@intrinsic
def repeat(typing: Any, value: Any) -> Any:
    """Return a vector with this value in every lane."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = builder.insert_element(FLOATS(None), values[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, INTEGERS(None))

    return VECTOR(types.float32), build


@intrinsic
def load(typing: Any, table: Any, row: Any, column: Any) -> Any:
    """Return `table[row, column : column + LANES]`, of float32, with no check of the bounds."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array = context.make_array(table)(context, builder, values[0])
        start = cgutils.get_item_pointer(context, builder, table, array, values[1:])
        return builder.load(builder.bitcast(start, FLOATS.as_pointer()), align=4)

    return VECTOR(table, types.intp, types.intp), build


@intrinsic
def all_negative(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """Return a bit for each lane, set if all three values there have a minus sign."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first, second, third = (builder.bitcast(value, INTEGERS) for value in values)
        signs = builder.and_(builder.and_(first, second), third)
        return builder.bitcast(builder.icmp_signed("<", signs, INTEGERS(None)), ir.IntType(LANES))

    return types.uint16(VECTOR, VECTOR, VECTOR), build
