import pandas as pd
import pytest
from refusals import refused

from fertsim.methods.projection.trends import project_never_married, synthetic_first_marriages
from fertsim_web.callbacks import marriage_model, projection
from fertsim_web.callbacks.server.answers import Question, Upload
from fertsim_web.callbacks.server.packing import packed

MARRIAGE_FOLDS = "population=1&by_age=1&weddings=1&by_marriage_age=1"


def slots(module, query, **more):
    values, problems = module.PAGE.open_link(query)
    assert problems == []
    filled = {}
    for answer in module.answer(Question(values | more)):
        packed(module.PAGE, answer)
        filled |= answer
    return filled


def opened(module, key, content):
    question = Question(module.PAGE.parse({}), files=[Upload("t.csv", content.encode())])
    return module.ACTIONS[f"open_{key}"](question).values


@pytest.mark.parametrize(
    "query",
    [
        "shift=0.25&age_at_marriage=35&never_married=0.9&life_expectancy=20&years=500&after=500",
        "shift=-0.05&age_at_marriage=18&never_married=0&stops=at&last_cohort=1945&children=10&loss=0",
        "births=intervals&divorce=0.2&start=1950",
        "births=hutterite",
    ],
)
def test_the_marriage_model_draws_at_the_ends_of_its_controls(query):
    filled = slots(marriage_model, f"{query}&{MARRIAGE_FOLDS}")
    charts = [
        filled[name] for name in ("tfr", "population", "growth", "pyramid", "children", "rates", "weddings")
    ]
    assert [chart.title for chart in charts if "nan" in chart.title] == []
    assert filled["pyramid"].table().sum().tolist()[-1] == pytest.approx(1)


def test_a_table_that_cannot_be_used_is_refused_when_it_is_opened():
    with refused("The starting population has no women under 50."):
        opened(marriage_model, "start_table", "age,women\n70,5\n71,5\n")


def test_what_is_invented_says_so_in_its_title():
    filled = slots(projection, "gamma=1&kappa=1&competing=1&competing.example=synthetic&foreign=1")
    assert all("synthetic" in filled[f"{fold}-chart"].title for fold in ("gamma", "kappa", "competing"))
    assert "invented" in filled["foreign-chart"].title


def test_a_link_to_a_variant_has_its_factors():
    assert slots(projection, "variant=low")["tfr"].title.startswith(
        "Japan: if women born in 1990 have 1.02 children"
    )


def test_only_the_reports_case_keeps_the_earlier_revision():
    assert "Prospects 2022" in slots(projection, "")["tfr"].source
    assert "Prospects 2024" in slots(projection, "country=KOR")["tfr"].source


def test_a_fold_that_fails_says_why_and_leaves_the_rest():
    filled = slots(projection, "method=ipss&country=KOR&fit=1&fit.year=2000&cohorts=1")
    assert filled["fit-chart"] is None
    assert filled["fit-words"].children == (
        "The cohort is too young to fit: its rates stop at age 24, and a fit needs them up to 30."
    )
    assert filled["tfr"].table()["Yearly rate (period TFR)"][2023] == pytest.approx(0.72, abs=0.005)


def test_own_marriages_and_kappa_are_projected_and_offered():
    marriages = synthetic_first_marriages()
    long = marriages.rename_axis(index="year", columns="age").stack().rename("asfr").to_csv()
    kappa = pd.DataFrame({"cohort": range(1960, 1966), "kappa": 0.8}).to_csv(index=False)
    own = opened(projection, "marriages", long) | opened(projection, "kappa_table", kappa)
    filled = slots(projection, "gamma=1&kappa=1", **own)
    never_married = project_never_married(marriages).cohorts.at[1990, "never_married"]
    assert filled["gamma-words"].children == f"Use γ = {never_married:.3f} in the projection"
    assert filled["kappa-words"].children == "Use κ = 0.800 in the projection"


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ("chosen=KOR", "Republic of Korea: women born in 1993 are on course for"),
        ("chosen=JPN", "Japan: if women born in 1990 have 1.20"),
        ("method=trend", "Japan: women born in 1993 are on course for"),
        ("v=1&variant=low&country=KOR", "Republic of Korea: if women born in 2008 have 1.02"),
    ],
)
def test_the_chosen_country_is_completed_and_a_released_link_keeps_its_factors(query, title):
    assert slots(projection, query)["tfr"].title.startswith(title)


def test_a_country_shows_its_own_backtest_and_births_by_age():
    filled = slots(projection, "country=SWE&until=1980&cohorts=1&competing=1")
    assert filled["tfr"].table()["Children so far"].last_valid_index() == 1956
    assert "the method missed by" in filled["notes"]
    assert filled["cohorts-chart"].title.startswith("By 30, women born in 1951 had")
    assert "Vital Statistics, 2009" in filled["competing-chart"].source
