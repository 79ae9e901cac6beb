"""A logarithmic axis, ruled at round numbers."""

from typing import Any

import numpy as np

from fmdsite.display import number


def log_axis(low: float, high: float) -> dict[str, Any]:
    ticks = _round_numbers(low, high)
    return {
        "type": "log",
        "range": np.log10([low, high]).tolist(),
        "tickvals": ticks,
        "ticktext": [number(tick) for tick in ticks],
    }


def _round_numbers(low: float, high: float) -> list[float]:
    decades = np.log10(high / low)
    if decades < 0.6:
        step = 10 ** np.floor(np.log10(high - low))
        step /= 2 if (high - low) / step < 3 else 1
        return (step * np.arange(np.ceil(low / step), high / step)).tolist()
    powers = 10 ** np.arange(np.floor(np.log10(low)), np.log10(high), np.ceil(decades / 7))
    ticks = np.outer(powers, [1, 2, 5] if decades < 3 else [1]).ravel()
    return ticks[(ticks >= low) & (ticks <= high)].tolist()
