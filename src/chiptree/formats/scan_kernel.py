"""Read plain numbers from ASCII text in one pass."""

import numpy as np

from chiptree.core.arrays import Array


def scan_numbers(text: Array, values: Array, line_ends: Array) -> int:
    """Store the numbers, and how many precede each line end; return the number of lines.

    The text ends with a newline. Anything unusual gives -1, and the careful reader takes over.
    """
    # One loop over the bytes, with no string made for a cell: each number is built as its digits pass.
    count = lines = marks = 0
    one, at, expecting = np.uint64(1), np.uint64(0), True
    while at < np.uint64(text.size):
        byte = text[at] + 0
        if 48 <= byte <= 57:
            value = digits = 0
            while 48 <= byte <= 57:
                value, digits, at = value * 10 + byte - 48, digits + 1, at + one
                byte = text[at] + 0
            if byte == 46:  # as in 3.0, or np.savetxt's 3.000000000000000000e+00
                places = zeros = 0
                at += one
                while 48 <= text[at] <= 57:
                    zeros += 1
                    if text[at] != 48:
                        for _ in range(zeros):
                            value *= 10
                        value, digits, places, zeros = (
                            value + text[at] - 48,
                            digits + zeros,
                            places + zeros,
                            0,
                        )
                    at += one
                exponent = 0
                if text[at] == 101 and text[at + one] == 43 and 48 <= text[at + one + one] <= 57:
                    at += one + one
                    while 48 <= text[at] <= 57 and exponent < 100:
                        exponent, at = exponent * 10 + text[at] - 48, at + one
                if exponent < places or text[at] == 46:
                    return -1
                for _ in range(exponent - places):
                    value, digits = value * 10, digits + 1
            if digits > 18:
                return -1
            values[np.uint64(count)] = value
            count, expecting = count + 1, False
            continue
        if byte == 10:
            line_ends[np.uint64(lines)] = count
            lines, expecting = lines + 1, True
        elif byte == 44 or byte == 59 or byte == 9:
            marks |= 1 << (byte & 31)
            if expecting or marks & (marks - 1):  # an empty cell, or two kinds of separator
                return -1
            expecting = True
        elif byte != 32 and not (byte == 13 and text[at + one] == 10):
            return -1
        at += one
    return lines
