"""95% intervals that stay honest when every trial gives the same value."""

import math
from collections.abc import Sequence
from statistics import fmean, pvariance

_Z = 1.959964


def rate_interval(scores: Sequence[float]) -> tuple[float, float]:
    """Clopper and Pearson's interval for the mean of scores between 0 and 1.

    Fractional scores vary less than the all-or-nothing ones that it assumes, so it errs wide.
    """
    from scipy.special import betaincinv

    hits = math.fsum(scores)
    misses = len(scores) - hits
    low = betaincinv(hits, misses + 1, 0.025) if hits > 1e-9 else 0
    high = betaincinv(hits + 1, misses, 0.975) if misses > 1e-9 else 1
    return float(low), float(high)


def difference_interval(differences: Sequence[float]) -> tuple[float, float]:
    """Bonett and Price's interval for the mean of paired differences between -1 and 1.

    It is the normal interval after adding one pair that differs fully in each direction.
    """
    padded = [*differences, -1.0, 1.0]
    centre, margin = fmean(padded), _Z * math.sqrt(pvariance(padded) / len(padded))
    return max(-1.0, centre - margin), min(1.0, centre + margin)
