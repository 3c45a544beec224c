"""Read plain numbers from ASCII text in one pass.

No string is made for a cell: each number is built as its digits pass. The index ``at`` is unsigned to
spare the test for a negative index, and it stays so only if its steps are unsigned too.
"""

from numpy import int64, uint64

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part

_ZERO = ord("0")
_NINE = ord("9")
_POINT = ord(".")
_E = ord("e")
_PLUS = ord("+")
_SPACE = ord(" ")
_NEWLINE = ord("\n")
_RETURN = ord("\r")
_COMMA = ord(",")
_SEMICOLON = ord(";")
_TAB = ord("\t")

_ONE = uint64(1)
_TWO = uint64(2)
_MOST_DIGITS = 18  # so many always fit an int64
_UNUSUAL = -1


def scan_numbers(text: Array, values: Array, line_ends: Array) -> int:
    """Store the numbers, and how many precede each line end; return the number of lines.

    The text ends with a newline. Anything unusual gives -1, and the careful reader takes over.
    """
    count = 0
    lines = 0
    separators = int64(0)  # a bit for each kind that was seen
    cell_is_empty = True
    at = uint64(0)
    while at < uint64(text.size):
        byte = text[at]
        if _is_digit(byte):
            value = 0
            digits = 0
            while _is_digit(byte):
                value = 10 * value + _digit(byte)
                digits += 1
                at += _ONE
                byte = text[at]
            if byte == _POINT:
                value, digits, at = _read_past_point(text, at, value, digits)
            if digits > _MOST_DIGITS:
                return _UNUSUAL
            values[uint64(count)] = value
            count += 1
            cell_is_empty = False
            continue
        if byte == _NEWLINE:
            line_ends[uint64(lines)] = count
            lines += 1
            cell_is_empty = True
        elif byte == _COMMA or byte == _SEMICOLON or byte == _TAB:  # noqa: SIM109
            separators |= 1 << int64(byte)
            several_kinds = (separators & (separators - 1)) != 0
            if cell_is_empty or several_kinds:
                return _UNUSUAL
            cell_is_empty = True
        elif byte == _RETURN:
            if text[at + _ONE] != _NEWLINE:
                return _UNUSUAL
        elif byte != _SPACE:
            return _UNUSUAL
        at += _ONE
    return lines


@kernel_part
def _is_digit(byte: int) -> bool:
    """Tell whether a byte is one of 0 to 9."""
    return _ZERO <= byte <= _NINE


@kernel_part
def _digit(byte: int) -> int:
    """Return the value of a digit, in 64 bits."""
    return int64(byte) - _ZERO  # type: ignore[return-value]


@kernel_part
def _read_past_point(text: Array, at: uint64, value: int, digits: int) -> tuple[int, int, uint64]:
    """Finish an integer that is written as 3.0, or as np.savetxt's 3.000000000000000000e+00.

    ``at`` is on the point, and the value so far has so many digits. Return all three as they are after the
    number. One that is not an integer is given too many digits, so that it is refused.
    """
    at += _ONE
    places = 0  # after the point, that the value has taken in
    waiting = 0  # places read since; trailing zeros are never taken in
    while _is_digit(text[at]):
        waiting += 1
        if text[at] != _ZERO:
            for _ in range(waiting):
                value *= 10
            value += _digit(text[at])
            places += waiting
            waiting = 0
        at += _ONE

    exponent = 0
    if text[at] == _E and text[at + _ONE] == _PLUS and _is_digit(text[at + _TWO]):
        at += _TWO
        while _is_digit(text[at]) and exponent < 100:
            exponent = 10 * exponent + _digit(text[at])
            at += _ONE

    for _ in range(exponent - places):
        value *= 10
    digits += exponent
    if text[at] == _POINT or exponent < places:
        digits = _MOST_DIGITS + 1
    return value, digits, at
