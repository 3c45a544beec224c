"""The type of the arrays that hold chips."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
