"""Rates as users receive them, whether from their own file or from the UN's figures."""

from fertsim.charts.chart import Chart
from fertsim.charts.display import Displayed
from fertsim.data.overview import Overview
from fertsim.data.rates import Rates


class FertilityData(Rates, Displayed):
    """Rates per woman of one population. Build it with `from_rates` where there are ages.

    `rates`, `women` and the frames in `by_order` (keyed from 1) and `by_cause` ("premarital", "other") have
    a row per year or cohort and a column per single age; NaN is missing. The series `tfr` and `mean_age`
    leave out incomplete years and unfinished cohorts. `tfr_by_order` and `mean_age_by_order` have a column
    per order. `grouped` says that single ages were estimated from age groups, and `tempo_adjusted` that the
    publisher has already adjusted `tfr`.
    """

    def chart(self, tempo_adjusted: bool = True) -> Chart:
        return Overview(self, self.credit).chart(tempo_adjusted)
