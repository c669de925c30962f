"""The same zeta map, line for line, on the arrays of `--jit`."""

from typing import Any

import numpy as np


def area_sequence(path: Any) -> Any:
    starts, ups, level = np.empty(len(path) // 2, np.int64), 0, 0
    for step in path:
        if step:
            starts[ups] = level
            ups += 1
        level += 1 if step else -1
    return starts


def zeta(path: Any) -> Any:
    starts, image, length = area_sequence(path), np.empty_like(path), 0
    for k in range(starts.max() + 2 if len(starts) else 0):
        for start in starts:
            if start in (k, k - 1):
                image[length] = start == k
                length += 1
    return image
