"""Machine instructions that Numba does not expose, as portable LLVM. For kernels only.

Each comes with what it means in plain Python, which stands in for it under NUMBA_DISABLE_JIT=1.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic as _intrinsic

from chiptree.runtime import atomics

LANES = 16
BUCKET = 8  # int64 on one cache line


def intrinsic(plain: Callable[..., Any]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Declare an instruction, given its plain form."""
    return (lambda _: plain) if config.DISABLE_JIT else _intrinsic  # type: ignore[attr-defined]


def _plain_bump_after(array: Any, start: int, lane: int) -> None:
    """Add 1 to the lanes after one."""
    array[start + lane + 1 : start + LANES] += 1


def _plain_matches(array: Any, start: int, value: int) -> int:
    """Set a bit for each entry of a bucket that equals a value."""
    return sum(1 << i for i in range(BUCKET) if array[start + i] == value)


@intrinsic(lambda word: (int(word) % 2**64).bit_count())
def popcount(_: Any, word: Any) -> Any:
    """Count the set bits of an int64."""
    return types.int64(types.int64), lambda context, builder, signature, args: builder.ctpop(args[0])


@intrinsic(lambda array, index: None)
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading ``array[index]`` into the cache."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit LLVM's hint that the entry will soon be read."""
        address = builder.bitcast(_address(context, builder, array, args), cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(2), word(1)])

    return types.void(array, types.int64), generate


@intrinsic(_plain_bump_after)
def bump_after(_: Any, array: Any, start: Any, lane: Any) -> Any:
    """Add 1 to ``array[start + lane + 1 : start + LANES]`` with one vector operation."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit one vector addition, of 1 in each lane after the given one."""
        vector = ir.VectorType(ir.IntType(array.dtype.bitwidth), LANES)
        address = builder.bitcast(_address(context, builder, array, args), vector.as_pointer())
        later = builder.icmp_signed(">", vector(list(range(LANES))), _spread(builder, vector, args[2]))
        total = builder.add(builder.load(address, align=1), builder.zext(later, vector))
        builder.store(total, address, align=1)

    return types.void(array, types.int64, types.int64), generate


@intrinsic(_plain_matches)
def matches(_: Any, array: Any, start: Any, value: Any) -> Any:
    """Set a bit for each of ``array[start : start + BUCKET]`` that equals a value, with one comparison."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit one comparison of a whole bucket, with a bit of the result for each entry."""
        vector = ir.VectorType(ir.IntType(64), BUCKET)
        entries = builder.load(
            builder.bitcast(_address(context, builder, array, args), vector.as_pointer()), align=1
        )
        equal = builder.icmp_signed("==", entries, _spread(builder, vector, args[2]))
        return builder.zext(builder.bitcast(equal, ir.IntType(BUCKET)), ir.IntType(64))

    return types.int64(array, types.int64, types.int64), generate


@intrinsic(atomics.publish)
def publish(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Write an entry, after all earlier writes."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit a store with release order."""
        entry = context.cast(builder, args[2], types.int64, array.dtype)
        builder.store_atomic(entry, _address(context, builder, array, args), "release", _bytes(array))

    return types.void(array, types.int64, types.int64), generate


@intrinsic(atomics.published)
def published(_: Any, array: Any, index: Any) -> Any:
    """Read an entry, before all later reads."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit a load with acquire order."""
        entry = builder.load_atomic(_address(context, builder, array, args), "acquire", _bytes(array))
        return context.cast(builder, entry, array.dtype, types.int64)

    return types.int64(array, types.int64), generate


@intrinsic(atomics.lock)
def lock(_: Any, array: Any, index: Any) -> Any:
    """Spin until an entry can be changed from 0 to 1."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit an exchange. While it fails, only read, which leaves the holder its cache line."""
        address, word = _address(context, builder, array, args), ir.IntType(array.dtype.bitwidth)
        attempt, wait, held = (builder.append_basic_block(name) for name in ("attempt", "wait", "held"))
        builder.branch(attempt)
        builder.position_at_end(attempt)
        before = builder.atomic_rmw("xchg", address, word(1), "acquire")
        builder.cbranch(builder.icmp_signed("==", before, word(0)), held, wait)
        builder.position_at_end(wait)
        now = builder.load_atomic(address, "monotonic", _bytes(array))
        builder.cbranch(builder.icmp_signed("==", now, word(0)), attempt, wait)
        builder.position_at_end(held)

    return types.void(array, types.int64), generate


@intrinsic(atomics.unlock)
def unlock(_: Any, array: Any, index: Any) -> Any:
    """Put the entry back to 0."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit a store with release order."""
        zero = ir.IntType(array.dtype.bitwidth)(0)
        builder.store_atomic(zero, _address(context, builder, array, args), "release", _bytes(array))

    return types.void(array, types.int64), generate


def _bytes(array: Any) -> int:
    """Return the size of an entry, from the type of its array."""
    return int(array.dtype.bitwidth) // 8


def _spread(builder: Any, vector: Any, value: Any) -> Any:
    """Emit a vector that has one value in every lane."""
    one = builder.insert_element(vector(None), builder.trunc(value, vector.element), ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), vector.count)(None))


def _address(context: Any, builder: Any, array: Any, args: Any) -> Any:
    """Emit a pointer into the array ``args[0]``, at the index ``args[1]``."""
    return builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]])
