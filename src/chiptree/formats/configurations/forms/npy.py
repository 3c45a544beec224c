"""NumPy's binary file, of one dimension or two. Nothing is unpickled."""

import io
import warnings

import numpy as np

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.configurations.sheets import Sheet
from chiptree.formats.configurations.source import ChipSource
from chiptree.formats.forms import Form


def _parse(source: ChipSource) -> Sheet:
    try:
        with warnings.catch_warnings(action="ignore"):
            array = np.load(io.BytesIO(bytes(source.data)), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways
        raise InputError(
            f"the .npy file is damaged, or holds Python objects ({excerpt(str(error))})"
        ) from None
    if array.dtype.kind not in "iuf" or array.ndim not in (1, 2):
        raise InputError(
            f"the .npy file holds {array.dtype} in {array.ndim} dimensions, not rows of integers"
        )
    flat = array.ravel()
    width = max(array.shape[-1], 1)

    def locate(i: int) -> str:
        return f"index {i}" if array.ndim == 1 else f"row {i // width}, index {i % width}"

    with np.errstate(invalid="ignore"):
        values = flat.astype(np.int64, copy=False)
    if values is not flat and (wrong := values != flat).any():
        raise InputError(f"{locate(int(wrong.argmax()))}: {flat[wrong.argmax()]} is not the number of a chip")
    return Sheet(values, np.arange(width, flat.size + 1, width), locate)


FORM = Form("an array of NumPy", lambda source: bytes(source.data[:6]) == b"\x93NUMPY", _parse)
