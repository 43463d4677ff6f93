"""Japan's cohorts since 1895: the paper's four runs, and a fit carried on to today."""

from fertsim.japan.inputs import today_conditions

__all__ = ["today_conditions"]
