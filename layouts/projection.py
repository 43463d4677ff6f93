"""Projection: cohorts completed from their own rates, or from the four factors of Japan's projection of 2006."""

from dataclasses import astuple, replace

from dash import html
from dash.development.base_component import Component

from fertsim.data.completion.result import DEFAULT_METHOD, METHODS
from fertsim.methods.marriage_model.linear import LinearFormulas
from fertsim.methods.projection import factors
from fertsim.methods.projection.foreign import EXAMPLE_RELATIONS
from fertsim.methods.projection.history import REPORT_YEAR
from fertsim.methods.schedules.schedule import EVENT_LABELS, EVENTS
from fertsim.quantity import Quantity
from fertsim_web.layouts.components import data_source, parts
from fertsim_web.layouts.components.controls import Choice, Number, Switch, Values, help_line
from fertsim_web.layouts.components.page import Page
from fertsim_web.layouts.components.table_inputs import OwnTable, entry_grid

_GLG = (
    "The generalized log gamma (GLG) curve gives the rates at every age from four numbers: "
    "how many in all (C), when (u), how spread out (b) and how lopsided (λ)."
)


def _optional(key: str, label: str, low: float, high: float, meaning: str) -> Number:
    return Number(key, Quantity(label, "", low, high, 1, meaning, whole=True), None, optional=True)


class ScheduleControls:
    """The controls that pick one cohort or year to fit."""

    def __init__(self, prefix: str) -> None:
        self.kind = Choice(f"{prefix}.kind", "Rates of", {"cohort": "A cohort", "period": "A year"}, "cohort")
        self.year = _optional(f"{prefix}.year", "Year of birth, or year", 1700, 2200, "Empty: a recent one.")
        self.until_age = _optional(f"{prefix}.until_age", "Cut at age", 15, 60, "Empty: every age known.")
        self.women = _optional(
            f"{prefix}.women", "Women behind each rate", 1, 10**9, "For the standard errors."
        )
        self.controls = (self.kind, self.year, self.until_age, self.women)

    def fields(self, values: Values, *others: Component) -> Component:
        numbers = (each.field(values) for each in (self.year, self.until_age, self.women))
        return parts.columns(*others, self.kind.radios(values), *numbers)


IPSS = "ipss"
METHOD = Choice("method", "Method", {**METHODS, IPSS: "Four factors (Japan, 2006)"}, IPSS)
_METHOD_MEANINGS = {
    "damped": "The last five years’ changes go on, by less each year. It did best on cohorts whose end is known.",
    "trend": "Each age’s trend of the last five years goes on for five more, and then stops.",
    "frozen": "Every age keeps the birth rate that it had in the last year.",
    "glg": "A smooth curve is fitted to each cohort’s births so far.",
}
# Japan's factors say nothing of another population, so choosing one leaves them.
COUNTRY = replace(data_source.COUNTRY, action="country")
VARIANT = Choice(
    "variant",
    "Japan’s official variants of 2006 (IPSS)",
    {name: name.capitalize() for name in factors.VARIANTS},
    "medium",
    action="preset",
)
SETTINGS = {
    name: Number(name, factors.SETTINGS[name], value)
    for name, value in factors.ipss_assumptions().values().items()
}
UNTIL = _optional(
    "until", "Use rates up to", 1700, 2200, "Empty: the latest, or 2005 for Japan’s four factors."
)
CORRECTED = Switch("corrected", "Correct birth orders and marriages as for Japan", default=True)

DATA = Switch("data", "Your own file, or an earlier year")
COHORTS = Switch("cohorts", "Births by each age, childlessness and birth orders")
BACKTEST = Switch("backtest", "Back-test: how well are unfinished cohorts completed?")
CUT_AGES = (25, 30, 35)
CUT_AGE = Choice("cut_age", "Cut finished cohorts at age", {str(age): str(age) for age in CUT_AGES}, "30")

FIT = Switch("fit", "Fit an age schedule (GLG)")
FITTED = ScheduleControls("fit")
# The order as `Selection.fit` takes it: 0 is first marriages.
ORDER = Choice(
    "fit.order",
    "What to fit",
    {
        "all": "All births",
        **{str(n): EVENT_LABELS[EVENTS[n]] for n in range(1, 5)},
        "0": "The rates are first marriages",
    },
    "all",
)

NEVER_MARRIED = Switch("gamma", "Never married (γ), from the trend in first marriages")
MARRIAGES = OwnTable("marriages", "First marriages per woman by year and age, for 20 years or more.")
EXPECTED = Switch("ceb", "Children expected (CEB*), from age at marriage")
_CHILDREN = Quantity("Children of a couple", "", 0, 15, 0.01)
CHILDREN = {
    age: Number(f"children_{age}", _CHILDREN, round(max(float(LinearFormulas().children(age)), 0), 2))
    for age in range(15, 46, 5)
}
COUPLES = Switch("kappa", "Couples’ behaviour (κ), from its trend")
COUPLE_CHANGE = OwnTable("kappa_table", "Columns: cohort, kappa.")
DISSOLUTION = Switch("delta", "Divorce, widowhood and remarriage (δ), from marriage histories")
HISTORIES = {
    history.name: (
        Number(f"share_{code}", Quantity("Share of all women at 50", "share", 0, 1, 0.001), history.share),
        Number(
            f"ratio_{code}",
            Quantity("Children, against the first row", "", 0, 2, 0.01),
            history.relative_children,
        ),
    )
    for code, history in zip(("ff", "fr", "r", "dw"), factors.HISTORIES_1955, strict=True)
}

FOREIGN = Switch("foreign", "Foreign women")
RELATIONS = {
    label: [
        Number(f"{moment}_{part}", Quantity(part.capitalize(), "", -100, 100, 0.01), value)
        for part, value in zip(("lower", "upper", "midpoint", "slope"), logistic, strict=True)
    ]
    for (moment, label), logistic in zip(
        {"total": "Total", "mean": "Mean age", "sd": "SD of age"}.items(),
        astuple(EXAMPLE_RELATIONS),
        strict=True,
    )
}
OWN_RELATIONS = OwnTable(
    "relations", "For birth orders. Columns: order, moment, lower, upper, midpoint, slope."
)

COMPETING = Switch("competing", "Pregnancy before marriage, as a competing risk")
CAUSES = ScheduleControls("competing")
EVENT = Choice(
    "competing.event", "The rates are", {"births": "First births", "marriages": "First marriages"}, "births"
)
EXAMPLE = Choice(
    "competing.example",
    "Without a file, show",
    {"japan": "Japan’s first births of 2009", "synthetic": "An invented cohort"},
    "japan",
)
PREMARITAL = OwnTable(
    "premarital",
    "Splits your file’s marriages by cause. Columns: age (at moving in), premarital_births, first_marriage_share.",
)

OF_FACTORS = (NEVER_MARRIED, EXPECTED, COUPLES, DISSOLUTION, FOREIGN)
OWN_TABLES = (MARRIAGES, COUPLE_CHANGE, OWN_RELATIONS, PREMARITAL)
# The words go with a fold's chart, or say why there is none.
SLOTS_IN: dict[Switch, tuple[str, ...]] = {
    **dict.fromkeys(
        (BACKTEST, FIT, NEVER_MARRIED, EXPECTED, COUPLES, FOREIGN, COMPETING), ("chart", "words")
    ),
    COHORTS: ("chart", "words", "orders"),
    DISSOLUTION: ("words",),
}


def _result(fold: Switch) -> list[Component]:
    return [
        (parts.slot if part == "words" else parts.chart_slot)(f"{fold.key}-{part}") for part in SLOTS_IN[fold]
    ]


def _of_factors(values: Values) -> list[Component]:
    by_age = {f"At {age}": [number] for age, number in CHILDREN.items()}
    return [
        NEVER_MARRIED.fold(values, MARRIAGES.picker(), *_result(NEVER_MARRIED)),
        EXPECTED.fold(
            values,
            entry_grid(values, "Married", by_age),
            help_line("The report does not print its own. These start as Inaba’s line for Japan in 1985."),
            *_result(EXPECTED),
        ),
        COUPLES.fold(values, COUPLE_CHANGE.picker(), *_result(COUPLES)),
        DISSOLUTION.fold(
            values,
            entry_grid(values, "History", HISTORIES),
            help_line(
                "These start as the report’s, for Japanese women born in 1955. The rest never married."
            ),
            *_result(DISSOLUTION),
        ),
        FOREIGN.fold(
            values,
            html.P(
                "Each of foreign women’s three figures follows from the nationals’ own, x: "
                "lower + (upper − lower) ÷ (1 + exp(−slope × (x − midpoint)))."
            ),
            entry_grid(values, "Figure", RELATIONS),
            help_line("The report prints no coefficients. These start as invented ones: put in your own."),
            OWN_RELATIONS.picker(),
            *_result(FOREIGN),
        ),
    ]


def _on_request(values: Values) -> list[Component]:
    return [
        parts.row(parts.copy_link_button()),
        COHORTS.fold(values, *_result(COHORTS)),
        BACKTEST.fold(values, CUT_AGE.radios(values), *_result(BACKTEST)),
        FIT.fold(values, html.P(_GLG), FITTED.fields(values, ORDER.menu(values)), *_result(FIT)),
        parts.shown_when(METHOD, [IPSS], *_of_factors(values)),
        COMPETING.fold(
            values,
            html.P(
                "A birth within seven months of moving in together is one cause, and the rest are another. "
                "For your own rates, open a file with the columns cohort, age, premarital and other under "
                f"“{DATA.label}”."
            ),
            EXAMPLE.radios(values),
            CAUSES.fields(values, EVENT.radios(values)),
            parts.shown_when(EVENT, ["marriages"], PREMARITAL.picker()),
            *_result(COMPETING),
        ),
    ]


def _body(values: Values) -> Component:
    return parts.bench(
        [
            parts.chart_slot("tfr", main=True),
            parts.slot("story", "story"),
            parts.slot("notes", "note"),
        ],
        [
            parts.shown_when(data_source.UPLOAD, [""], COUNTRY.menu(values)),
            METHOD.menu(values),
            *(parts.shown_when(METHOD, [name], help_line(words)) for name, words in _METHOD_MEANINGS.items()),
            parts.shown_when(
                METHOD,
                [IPSS],
                parts.row(VARIANT.radios(values), parts.button("Reset", "preset")),
                *(SETTINGS[name].slider(values) for name in factors.FACTORS),
            ),
            DATA.fold(
                values,
                data_source.picker(values, countries=False),
                UNTIL.field(values),
                parts.shown_when(METHOD, [IPSS], SETTINGS["base_age_at_marriage"].field(values)),
                CORRECTED.checkbox(values),
            ),
            parts.slot("other-view"),
        ],
        _on_request(values),
    )


def other_view(in_report: bool) -> Component:
    """The way from Japan's projection of 2006 to today's cohorts, or back."""
    if in_report:
        return parts.setter("Complete today’s cohorts instead", {METHOD: DEFAULT_METHOD, UNTIL: None})
    medium = {control: control.initial for control in (VARIANT, *SETTINGS.values())}
    return parts.setter(
        "See Japan’s official projection of 2006",
        {METHOD: IPSS, COUNTRY: COUNTRY.default, UNTIL: None, **medium},
    )


def _left_out_of_link(given: Values) -> Values:
    """Links of the first release name no method or example, and always hold the four factors, which they mean."""
    of_factors = given.keys() & {VARIANT.key, *SETTINGS}
    elsewhere = (
        given.get(COUNTRY.key, COUNTRY.default) != COUNTRY.default
        or given.get(data_source.UPLOAD.key)
        or given.get(UNTIL.key) not in (None, REPORT_YEAR)
    )
    return {
        METHOD.key: DEFAULT_METHOD if elsewhere and not of_factors else IPSS,
        EXAMPLE.key: "synthetic" if of_factors else EXAMPLE.default,
        **factors.ipss_assumptions(given.get(VARIANT.key, VARIANT.default)).values(),
    }


PAGE = Page(
    "/methods/projection",
    "How many children will today’s young women have?",
    [
        *(METHOD, COUNTRY, VARIANT, *SETTINGS.values(), UNTIL, CORRECTED, *data_source.FILE_CONTROLS),
        *(DATA, *SLOTS_IN),
        *(
            CUT_AGE,
            ORDER,
            EVENT,
            EXAMPLE,
            *FITTED.controls,
            *CAUSES.controls,
            *OWN_TABLES,
            *CHILDREN.values(),
        ),
        *(number for row in (*HISTORIES.values(), *RELATIONS.values()) for number in row),
    ],
    _body,
    _left_out_of_link,
    country=COUNTRY.key,
)
