"""Things that every processor can do, and that numba has no words for. For kernels only."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic


def _prefetch(_: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        # for reading, into the nearest cache, as data
        builder.call(function, [builder.inttoptr(arguments[0], pointer), *map(number, (0, 3, 1))])
        return context.get_dummy_value()

    return numba.void(numba.uint64), emit


def _greater(_: Any, one: Any, other: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row = ir.VectorType(ir.DoubleType(), 64)
        rows = (builder.load(builder.inttoptr(at, row.as_pointer()), align=1) for at in arguments)
        return builder.bitcast(builder.fcmp_ordered(">", *rows), ir.IntType(64))

    return numba.uint64(numba.uint64, numba.uint64), emit


def _add_four(_: Any, sums: Any, terms: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row = ir.VectorType(ir.DoubleType(), 4)
        places = [builder.inttoptr(at, row.as_pointer()) for at in arguments]
        total = builder.fadd(*(builder.load(place, align=8) for place in places))
        builder.store(total, places[0], align=8)
        return context.get_dummy_value()

    return numba.void(numba.uint64, numba.uint64), emit


# Adds the four floats at the second address to those at the first, as one vector.
add_four: Callable[[Any, Any], None] = intrinsic(_add_four)
# Starts fetching the memory at an address, without waiting for it. Any address will do.
prefetch: Callable[[Any], None] = intrinsic(_prefetch)
# Compares the 64 floats at one address with those at another: a bit for each, the first lowest.
greater: Callable[[Any, Any], np.uint64] = intrinsic(_greater)
