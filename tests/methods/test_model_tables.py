import pytest
from refusals import refused

from fertsim.methods import model_tables
from fertsim.reader import File

RELATIONS = "total,1,2,3,4", "mean,26,33,31,0.4", "sd,4,6,5,1"


def table(*lines):
    return model_tables.read_table(File("t.csv", "\n".join(lines).encode()))


def test_headings_in_any_case_and_order_and_decimal_commas():
    assert model_tables.couple_change(table("Kappa;Cohort", "0,95;1961", "1;1960")).to_dict() == {
        1960: 1,
        1961: 0.95,
    }


def test_a_population_by_marital_state():
    women = model_tables.population(
        table("age,Never married,married,formerly_married", "30,5,3,1", "31,4,4,1")
    )
    assert women.loc[31].tolist() == [4, 4, 1]


def test_relations_by_order():
    rows = [f"{order},{row}" for order in ("1", "4+") for row in RELATIONS]
    relations = model_tables.moment_relations(table("order,moment,lower,upper,midpoint,slope", *rows))
    assert list(relations) == ["order_1", "order_4plus"]
    assert relations["order_4plus"].mean.midpoint == 31


@pytest.mark.parametrize(
    ("read", "lines", "message"),
    [
        ("couple_change", ["cohort,k", "1960,1"], "t.csv has no column 'kappa'. It needs cohort, kappa."),
        (
            "couple_change",
            ["cohort,kappa", "1960,1", "1961,many"],
            "t.csv, line 3: kappa must be a number, not 'many'.",
        ),
        (
            "couple_change",
            ["cohort,kappa"],
            "t.csv needs a row of column names and at least one row of figures.",
        ),
        ("couple_change", ["cohort,kappa,kappa", "1960,1,1"], "t.csv has two columns of the same name."),
        (
            "couple_change",
            ["cohort,kappa", "1960,1", "1960,0.9"],
            "t.csv needs whole years in the column cohort, each of them once.",
        ),
        (
            "population",
            ["age,women", "0,10", "5,10"],
            "t.csv seems to hold age groups, and a starting population needs single ages.",
        ),
        (
            "moment_relations",
            ["moment,lower,upper,midpoint,slope", *RELATIONS[:2]],
            "t.csv needs one row each for the moments total, mean and sd.",
        ),
    ],
)
def test_refusals(read, lines, message):
    with refused(message):
        getattr(model_tables, read)(table(*lines))
