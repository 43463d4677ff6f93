"""The ends and ticks of a chart's axes, for exports that draw without Plotly."""

import math
from dataclasses import dataclass

import pandas as pd

from fertsim.charts.chart import Chart
from fertsim.charts.marks import Bars

_MOST_INTERVALS = 8


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    step: float

    @property
    def ticks(self) -> list[float]:
        first, last = round(self.low / self.step), round(self.high / self.step)
        return [place * self.step for place in range(first, last + 1)]

    @property
    def digits(self) -> int:
        return max(0, -math.floor(math.log10(self.step) + 1e-9))

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def scale_over(low: float, high: float) -> Scale:
    """The ends move out to the next round ticks, because PowerPoint counts its ticks from the lower end."""
    high = max(high, low + 0.01)
    power = 10.0 ** math.floor(math.log10((high - low) / _MOST_INTERVALS))
    step = next(each * power for each in (1, 2, 5, 10) if (high - low) / (each * power) <= _MOST_INTERVALS)
    low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    return Scale(round(low, 9), round(high, 9), step)


def bars_of(chart: Chart) -> list[Bars]:
    return [mark for mark in chart.marks if isinstance(mark, Bars)]


def x_scale(chart: Chart) -> Scale:
    """Of a chart of lines, all of which state their range."""
    assert chart.x.range
    return scale_over(*chart.x.range)


def y_scale(chart: Chart) -> Scale:
    if chart.y.range:
        return scale_over(*chart.y.range)
    heights = pd.concat([bars.values for bars in bars_of(chart)], axis=1)
    below, above = heights.clip(upper=0), heights.clip(lower=0)
    if chart.stacked:
        return scale_over(below.sum(axis=1).min(), above.sum(axis=1).max())
    return scale_over(below.min(axis=None), above.max(axis=None))
