import json

import pytest

from fertsim.briefing.comparison_file import comparison_from_document
from fertsim.errors import InputError
from fertsim.experiments.scenario_file import scenario_from_document


def with_floats(document):
    return json.loads(json.dumps(document), parse_int=float)


def test_a_whole_number_may_be_spelt_with_a_point():
    change = {"to": {"divorce": 2}, "over": 10, "start": 3, "lasting": 20}
    scenario = {"version": 1, "changes": [change], "women": 500, "seed": 2, "tables": {"marriage": None}}
    assert repr(scenario_from_document(with_floats(scenario))) == repr(scenario_from_document(scenario))
    comparison = {"version": 1, "scenarios": [{"changes": [change | {"start": 2030}]}], "until": 2100}
    assert comparison_from_document(with_floats(comparison)) == comparison_from_document(comparison)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"over": True}, "over must be a whole number from 0 to 60 years, not True."),
        ({"lasting": 2.5}, "lasting must be a whole number from 1 to 100 years, not 2.5."),
        ({"by": "year"}, "by must be 'cohort' or 'period', not 'year'."),
        ({"to": [1]}, "to must be an object in { }, not [1]."),
        ({"to": {"divorce": "2"}}, "divorce must be a number from 0 to 10, not '2'."),
    ],
)
def test_a_wrong_value_is_named_with_its_place(change, message):
    with pytest.raises(InputError) as refusal:
        scenario_from_document({"version": 1, "changes": [{"to": {}}, {"to": {}} | change]})
    assert str(refusal.value) == f"change 2: {message}"
