"""What is known of a country before any fit: its own surveys, and what it borrows from countries like it."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd
from scipy.special import expit, logit, ndtri

from fertsim.arrays import AGES
from fertsim.data import published, surveys
from fertsim.data.countries import GROUP_EDGES, LAST_OBSERVED_YEAR, areas, group_rates
from fertsim.populations.countries.inputs import ASSUMED, FROM_THE_UN, YEARS, Knots
from fertsim.simulation.parameters import QUANTITIES
from fertsim.words import spans

# Lengths of breastfeeding are taken as normal with this SD, which turns the share still fed at 22 months into a mean.
_WEANING_SD, _MONTHS_ASKED, _SHORTEST_MEAN = 8, 22, 4
# The months without conception that follow every birth, and the median length of feeding as a share of the mean.
_LEAST_POSTPARTUM = 2
_MEDIAN_STRETCH = 1 + ASSUMED["breastfeeding_variation"] * (np.log(2) - 1)
# For rich countries, of which few have either survey.
_RICH_BREASTFEEDING = {"breastfeeding_months": 7.0, "breastfeeding_effect": 0.25}
# Of traditional and of modern methods.
_EFFICACY = (0.75, 0.93)


@cache
def _tfr() -> pd.Series:
    """By code and year."""
    rates = published.table("countries/wpp2024_asfr").set_index(["iso3", "year"])
    return rates.sum(axis=1) * GROUP_EDGES.step / 1000


def _beside_tfr(rows: pd.DataFrame, values: pd.Series) -> tuple[np.poly1d, pd.Series]:
    """The world's line of these values on the TFR of their year, and each one's distance from it."""
    tfr = (
        _tfr().reindex(zip(rows["iso3"], rows["year"].clip(upper=LAST_OBSERVED_YEAR), strict=True)).to_numpy()
    )
    line = np.poly1d(np.polyfit(tfr, values, 1))
    return line, values - line(tfr)


@cache
def _breastfeeding_months() -> pd.DataFrame:
    rows = surveys.breastfeeding()
    return rows.assign(months=np.maximum(_MONTHS_ASKED + _WEANING_SD * ndtri(rows["share"]), _SHORTEST_MEAN))


@dataclass(frozen=True)
class Evidence:
    code: str

    def own(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["iso3"] == self.code]

    @property
    def _is_rich(self) -> bool:
        return bool(areas().at[self.code, "income_group"] == "high")

    def peers(self, known: pd.Series) -> tuple[list[str], str]:
        """Those among the `known` codes from whom to borrow, and words for them: the nearest circle that has any."""
        others = areas().loc[known.unique()].drop(self.code, errors="ignore")
        subregion = areas().at[self.code, "subregion"]
        near, alike = others["subregion"] == subregion, (others["income_group"] == "high") == self._is_rich
        wider = "high-income countries" if self._is_rich else "low- and middle-income countries"
        circles = ((near & alike, subregion), (alike, wider), (near, subregion))
        return next((others.index[inside].tolist(), words) for inside, words in circles if inside.any())

    def _borrowed(self, rows: pd.DataFrame, values: pd.Series) -> tuple[float, str]:
        codes, words = self.peers(rows["iso3"])
        return float(values.groupby(rows["iso3"]).mean()[codes].median()), words

    @cached_property
    def rates(self) -> pd.DataFrame:
        """Year × the seven groups from 15. The few births before 15 and from 50 count in the nearest group."""
        groups = group_rates(self.code)
        return groups.T.groupby(groups.columns.to_numpy().clip(AGES[0], AGES[-5])).sum().T

    @cached_property
    def tfr(self) -> pd.Series:
        return self.rates.sum(axis=1) * GROUP_EDGES.step

    def _expected(self, rows: pd.DataFrame, values: pd.Series) -> tuple[pd.Series, str]:
        """By year: the world's line at this country's TFR, moved to meet its own surveys, or else its peers'."""
        line, distances = _beside_tfr(rows, values)
        level = line(self.tfr.rolling(9, center=True, min_periods=1).mean())
        if (own := self.own(rows)).empty:
            distance, words = self._borrowed(rows, distances)
            return pd.Series(level + distance, YEARS), words
        by_year = distances[own.index].groupby(own["year"]).mean()
        return pd.Series(level + np.interp(YEARS, by_year.index, by_year), YEARS), ""

    @cached_property
    def family_size(self) -> tuple[pd.Series, str]:
        """The intended size to expect in each year, and from whom it is borrowed, if at all."""
        rows = surveys.family_sizes()
        logs, words = self._expected(rows, np.log(rows["children"]))
        return np.exp(logs), words

    @cached_property
    def prevalence(self) -> tuple[pd.Series, str]:
        """The same for contraceptive prevalence."""
        rows = surveys.contraception()
        logits, words = self._expected(rows, logit(rows["any"].clip(0.01, 0.9)))
        return expit(logits), words

    @cached_property
    def abortion_rate(self) -> tuple[float, str]:
        rows = surveys.abortion_rates()
        own = self.own(rows)
        return self._borrowed(rows, rows["rate"]) if own.empty else (float(own["rate"].iloc[0]), "")

    @cached_property
    def efficacy(self) -> float:
        """To start from: by the share of modern methods."""
        rows = surveys.contraception().query("any > 0").dropna()
        modern = (rows["modern"] / rows["any"]).clip(upper=1)
        own = modern[self.own(rows).index]
        return float(
            np.interp(own.tail(3).mean() if len(own) else self._borrowed(rows, modern)[0], (0, 1), _EFFICACY)
        )

    @cached_property
    def unions(self) -> tuple[pd.DataFrame, str]:
        if len(own := surveys.in_union(self.code)):
            return own, ""
        codes, words = self.peers(published.table("countries/un_women_in_union")["iso3"])
        return sum(map(surveys.in_union, codes)) / len(codes), words

    @cached_property
    def _feeding(self) -> tuple[Knots, str]:
        rows = _breastfeeding_months()
        if len(own := self.own(rows)):
            first, last = int(own["year"].min()), int(own["year"].max())
            # Surveys scatter, so only a trend of ten years or more is kept.
            if last - first < 10:
                return {last: own["months"].mean()}, f"measured: UNICEF, {spans({first, last})}"
            trend = np.poly1d(np.polyfit(own["year"], own["months"], 1))
            knots = {year: np.clip(trend(year), _SHORTEST_MEAN, 36) for year in (first, last)}
            return knots, f"measured: UNICEF, {first}–{last}"
        if self._is_rich:
            return {LAST_OBSERVED_YEAR: _RICH_BREASTFEEDING["breastfeeding_months"]}, "assumed"
        months, words = self._borrowed(rows, rows["months"])
        return {LAST_OBSERVED_YEAR: months}, f"borrowed: from {words}"

    def _feeding_effect(self) -> tuple[float, str]:
        """That which gives the surveyed median months of insusceptibility."""
        rows = surveys.dhs().dropna(subset="median_insusceptible_months")
        if len(own := self.own(rows)):
            year, months = own[["year", "median_insusceptible_months"]].iloc[0]
            knots = self._feeding[0]
            feeding = _MEDIAN_STRETCH * np.interp(year, list(knots), list(knots.values()))
            return min((months - _LEAST_POSTPARTUM) / feeding, 2), f"measured: DHS, {year:.0f}"
        if self._is_rich:
            return _RICH_BREASTFEEDING["breastfeeding_effect"], "assumed"
        codes, words = self.peers(rows["iso3"])
        return float(
            np.median([Evidence(code)._feeding_effect()[0] for code in codes])
        ), f"borrowed: from {words}"

    @cached_property
    def breastfeeding(self) -> dict[str, tuple[Knots, str]]:
        """The two parameters that are taken as given, each with its origin."""
        (months, origin), (effect, effect_origin) = self._feeding, self._feeding_effect()
        return {
            "breastfeeding_months": ({year: round(float(each), 1) for year, each in months.items()}, origin),
            "breastfeeding_effect": ({LAST_OBSERVED_YEAR: round(float(effect), 2)}, effect_origin),
        }

    def origins(self) -> dict[str, str]:
        """For each parameter: measured, borrowed, fitted or assumed, and after a colon from or to what."""

        def leaning_on(borrowed: str, own: str) -> str:
            return (
                f"borrowed: from {borrowed}, then fitted to birth rates" if borrowed else f"fitted: to {own}"
            )

        sizes, asked = self.own(surveys.family_sizes()), self.own(surveys.contraception())["year"]
        surveyed = ", ".join(
            f"{row.source} {row.year} ({row.children:.3g})" for row in sizes.tail(1).itertuples()
        )
        unions = f"fitted: to {surveys.UNIONS}" if not self.unions[1] else f"borrowed: from {self.unions[1]}"
        return {
            **dict.fromkeys(QUANTITIES, "fitted: to birth rates"),
            **dict.fromkeys(ASSUMED, "assumed"),
            **dict.fromkeys(FROM_THE_UN, "measured: UN, World Population Prospects 2024, for 2020–25"),
            **dict.fromkeys(("age_at_marriage", "marriage_spread", "never_married", "separation"), unions),
            **{name: origin for name, (_, origin) in self.breastfeeding.items()},
            "intended_children": leaning_on(self.family_size[1], f"birth rates and {surveyed}"),
            "contraceptive_use": leaning_on(
                self.prevalence[1], f"birth rates and surveyed prevalence, last in {asked.max()}"
            ),
            "abortion_level": leaning_on(
                self.abortion_rate[1], f"the abortion rate of 2015–19 in {surveys.ABORTION}"
            ),
        }
