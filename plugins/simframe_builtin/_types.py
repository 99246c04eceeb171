"""Short names for annotations and for kernels' casts."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Casts to numba, where an unsigned index needs no test for wrapping round; plain ints to mypy.
if TYPE_CHECKING:
    signed = unsigned = int
else:
    signed, unsigned = np.int64, np.uint32
