"""Four numbers at once: the processor's vector arithmetic, for @compiled loops over fibres.

    for f in in_fours(first, end):
        stress[f] = where(strain[f] < 0, modulus * strain[f], 0.0)

`f` is like a slice of four, and `strain[f]` like an array of four: `Lanes`. They add, multiply and compare with each
other and with plain numbers. A section has only some fifty fibres, and a loop that the compiler vectorises by itself
spends longer on checking for overlap, and on the last few fibres, than on its work.

Nothing in here knows of concrete. It uses numba's interface for extensions, and LLVM picks the machine's instructions.
"""

import math
import operator
from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import RefType, iternext_impl
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 4
Lanes = Any  # four floats
Mask = Any  # four booleans
Four = Any  # the index of four fibres

_FLOATS, _BITS, _FLAGS = (ir.VectorType(kind, WIDTH) for kind in (ir.DoubleType(), ir.IntType(64), ir.IntType(1)))
_INDEX, _LANE = ir.IntType(64), ir.IntType(32)


def aligned_zeros(*shapes: tuple[int, ...]) -> list[np.ndarray]:
    """Arrays in which no four fibres straddle a line of the processor's cache. One block is quicker to get."""
    sizes = [math.prod(shape) for shape in shapes]
    room = np.zeros(sum(sizes) + 8)
    starts = accumulate(sizes, initial=-room.ctypes.data % 64 // 8)
    return [room[start:end].reshape(shape) for shape, (start, end) in zip(shapes, pairwise(starts), strict=True)]


def _new_type(name: str, machine_type: ir.Type) -> types.Type:
    kind = type(name, (types.Type,), {})
    globals()[name] = kind  # numba may pickle it
    kind.__module__ = __name__
    register_model(kind)(lambda manager, own: models.PrimitiveModel(manager, own, machine_type))
    return kind(name)


_lanes, _mask, _four = _new_type("_Lanes", _FLOATS), _new_type("_Mask", _FLAGS), _new_type("_Four", _INDEX)


# The loop, and reading and writing four elements of a contiguous array.


class _Fours(types.SimpleIteratorType):
    def __init__(self) -> None:
        super().__init__("Fours", _four)


@register_model(_Fours)
class _FoursModel(models.StructModel):
    def __init__(self, manager: Any, own: Any) -> None:
        super().__init__(manager, own, [("next", types.EphemeralPointer(types.int64)), ("end", types.int64)])


@intrinsic
def _in_fours(_: Any, first: Any, end: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        loop = context.make_helper(builder, signature.return_type)
        loop.next, loop.end = cgutils.alloca_once(builder, _INDEX), values[1]
        builder.store(values[0], loop.next)
        return loop._getvalue()

    return _Fours()(types.int64, types.int64), build


@lower_builtin("iternext", _Fours)
@iternext_impl(RefType.UNTRACKED)
def _next_four(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    loop = context.make_helper(builder, signature.args[0], values[0])
    index = builder.load(loop.next)
    result.set_valid(builder.icmp_signed("<", index, loop.end))
    result.yield_(index)
    builder.store(builder.add(index, _INDEX(WIDTH)), loop.next)


def _is_row(array: Any) -> bool:
    return isinstance(array, types.Array) and (array.dtype, array.ndim, array.layout) == (types.float64, 1, "C")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _FLOATS.as_pointer())


@type_callable(operator.getitem)
def _type_read(_: Any) -> Callable:
    return lambda array, index: _lanes if index == _four and _is_row(array) else None


@lower_builtin(operator.getitem, types.Array, type(_four))
def _read(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=8)


@type_callable(operator.setitem)
def _type_write(_: Any) -> Callable:
    return lambda array, index, value: types.none if index == _four and _is_row(array) and _is_number(value) else None


@lower_builtin(operator.setitem, types.Array, type(_four), types.Any)
def _write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    value = _spread(context, builder, values[2], signature.args[2])
    builder.store(value, _address(context, builder, signature, values), align=8)
    return context.get_dummy_value()


# Arithmetic.


def _is_number(kind: Any) -> bool:
    return kind == _lanes or isinstance(kind, (types.Float, types.Integer))


def _spread(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    """A plain number in all four lanes."""
    if kind in (_lanes, _mask):
        return value
    one = builder.insert_element(_FLOATS(ir.Undefined), context.cast(builder, value, kind, types.float64), _LANE(0))
    return builder.shuffle_vector(one, one, ir.VectorType(_LANE, WIDTH)([0] * WIDTH))


def _operands(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    return [_spread(context, builder, value, kind) for value, kind in zip(values, signature.args, strict=True)]


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _define(function: Any, takes: types.Type, count: int, gives: types.Type, instruction: Callable) -> None:
    """Let `function` work on `count` values of the type `takes`, or on Lanes and a plain number."""

    def fits(*kinds: Any) -> Any:
        return gives if takes in kinds and all(k == takes or takes == _lanes and _is_number(k) for k in kinds) else None

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return instruction(builder, *_operands(context, builder, signature, values))

    type_callable(function)(lambda _: (lambda a: fits(a)) if count == 1 else (lambda a, b: fits(a, b)))
    lower_builtin(function, *[type(takes)] * count)(build)
    if count == 2 and takes == _lanes:
        lower_builtin(function, type(takes), types.Number)(build)
        lower_builtin(function, types.Number, type(takes))(build)


def _comparison(sign: str) -> Callable:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


for _functions, _instruction in {
    (operator.add, operator.iadd): ir.IRBuilder.fadd,
    (operator.sub, operator.isub): ir.IRBuilder.fsub,
    (operator.mul, operator.imul): ir.IRBuilder.fmul,
    (operator.truediv,): ir.IRBuilder.fdiv,
    (max,): lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b),
    (min,): lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b),
}.items():
    for _function in _functions:
        _define(_function, _lanes, 2, _lanes, _instruction)
for _function, _sign in {operator.lt: "<", operator.le: "<=", operator.gt: ">", operator.ge: ">="}.items():
    _define(_function, _lanes, 2, _mask, _comparison(_sign))
for _function, _instruction in {operator.and_: ir.IRBuilder.and_, operator.or_: ir.IRBuilder.or_}.items():
    _define(_function, _mask, 2, _mask, _instruction)
_define(operator.invert, _mask, 1, _mask, lambda builder, a: builder.xor(a, _FLAGS([1] * WIDTH)))
_define(operator.neg, _lanes, 1, _lanes, lambda builder, a: builder.fsub(_FLOATS([-0.0] * WIDTH), a))
_define(abs, _lanes, 1, _lanes, lambda builder, a: _call(builder, f"llvm.fabs.v{WIDTH}f64", _FLOATS, a))


@intrinsic
def _all_four(_: Any, value: Any) -> Any:
    return _lanes(value), lambda *given: _operands(*given)[0]


@intrinsic
def _where(_: Any, mask: Any, chosen: Any, other: Any) -> Any:
    return _lanes(_mask, chosen, other), lambda context, builder, *rest: builder.select(
        *_operands(context, builder, *rest)
    )


@intrinsic
def _any_of(_: Any, mask: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.icmp_unsigned("!=", builder.bitcast(values[0], ir.IntType(WIDTH)), ir.IntType(WIDTH)(0))

    return types.boolean(_mask), build


def _folding(combine: Callable) -> Any:
    """A function that combines the four lanes into one plain number."""

    def fold(_: Any, value: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            left = values[0]
            for order in ([2, 3, 0, 1], [1, 0, 3, 2]):
                left = combine(builder, left, builder.shuffle_vector(left, left, ir.VectorType(_LANE, WIDTH)(order)))
            return builder.extract_element(left, _LANE(0))

        return types.float64(_lanes), build

    return intrinsic(fold)


@intrinsic
def _split(_: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits, digits = builder.bitcast(values[0], _BITS), _BITS([52] * WIDTH)
        twos = builder.ashr(builder.sub(bits, _BITS([int(np.float64(0.5**0.5).view(np.int64))] * WIDTH)), digits)
        rest = builder.bitcast(builder.sub(bits, builder.shl(twos, digits)), _FLOATS)
        twos = builder.sitofp(builder.trunc(twos, ir.VectorType(_LANE, WIDTH)), _FLOATS)
        return context.make_tuple(builder, signature.return_type, [rest, twos])

    return types.UniTuple(_lanes, 2)(_lanes), build


in_fours: Any = _in_fours  # (first, end): a loop over fibres, whose number is a multiple of four
all_four: Any = _all_four  # (number): Lanes that all hold it
where: Any = _where  # (mask, chosen, other): as numpy's
any_of: Any = _any_of  # (mask)
sum_of: Any = _folding(ir.IRBuilder.fadd)
largest_of: Any = _folding(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
split: Any = _split  # (x > 0): m and n for which x = m 2^n, with m between the roots of 1/2 and 2
