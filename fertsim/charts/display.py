"""How a result shows itself at a prompt and in a notebook."""

import html
import inspect
import textwrap
from typing import Any

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Chart
from fertsim.charts.marks import label, literal
from fertsim.errors import unknown_name

_TITLE_WIDTH, _SOURCE_WIDTH = 70, 105
_LINE_HEIGHT = 22
_MOST_ROWS = 20


class Displayed:
    """A result with a chart. Its title is the result's `repr` and its numbers the table, unless overridden."""

    def chart(self) -> Chart:
        raise NotImplementedError

    def _headline(self) -> str:
        return self.chart().title

    def _table(self) -> pd.DataFrame:
        return self.chart().table()

    def plot(self, **options: Any) -> Any:
        """The chart as a Plotly `go.Figure`, with its title and source. `options` are those of `chart`."""
        import plotly.graph_objects as go

        allowed = inspect.signature(self.chart).parameters
        for name in options.keys() - allowed.keys():
            raise unknown_name("option of this plot", name, allowed or ["none"])
        chart = self.chart(**options)
        title = textwrap.wrap(chart.title, _TITLE_WIDTH)
        foot = textwrap.wrap(chart.note, _SOURCE_WIDTH) + textwrap.wrap(
            f"Source: {chart.source}", _SOURCE_WIDTH
        )
        top, bottom = 80 + _LINE_HEIGHT * len(title), 60 + _LINE_HEIGHT * len(foot)
        figure = go.Figure(chart.figure()).update_layout(
            title={"text": literal("\n".join(title)), "x": 0.01, "y": 0.95, "yanchor": "top"},
            margin={"t": top, "b": bottom},
            height=340 + top + bottom,
            template="none",
        )
        under = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "top", "yshift": -56}
        return figure.add_annotation(
            label(0, 0, "\n".join(foot), colours.MUTED, align="left", **under), font_size=11
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._headline()}>"

    def _repr_html_(self) -> str:
        table = self._table().to_html(max_rows=_MOST_ROWS, na_rep="", float_format="{:,.3f}".format, border=0)
        # The classes keep a notebook from reading dollar signs in users' text as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{html.escape(self._headline())}</b></p>{table}</div>'
