import json

import numpy as np
import pytest

from fertsim import AgeTables, Scenario, preset
from fertsim.experiments.scenario_file import scenario_from_document, scenario_from_json
from fertsim.methods.natural_fertility.population import editable_file, is_hutterite, notes, tables_in_use
from fertsim.simulation.age_tables import hutterite_tables

HUTTERITES = Scenario(preset("hutterite"), preset="hutterite")


def test_the_hutterites_run_on_the_printed_tables():
    tables = tables_in_use(preset("hutterite"))
    for name, printed in hutterite_tables().given().items():
        assert tables[name].dropna().tolist() == pytest.approx(printed, abs=1e-6)


def test_the_file_holds_the_printed_tables_five_ages_to_a_line():
    content = editable_file(HUTTERITES)
    assert b"\n      0.0802, 0.1069, 0.1747, 0.1603, 0.1783,\n" in content
    opened = scenario_from_json(content, "file").parameters
    assert opened.tables == hutterite_tables()
    assert is_hutterite(opened)
    assert list(notes(opened)) == []


def test_an_edited_marriage_table_is_used_as_it_stands():
    document = json.loads(editable_file(HUTTERITES))
    later = document["tables"]["marriage"] = [1, 1, 1, *document["tables"]["marriage"][:-3]]
    opened = scenario_from_document(document).parameters
    assert tables_in_use(opened)["marriage"].tolist() == pytest.approx(later, abs=1e-6)
    assert not is_hutterite(opened)


def test_a_moved_age_at_marriage_survives_the_file_and_is_remarked_on():
    moved = Scenario(preset("hutterite").with_values({"age_at_marriage": 26}), preset="hutterite")
    assert list(notes(scenario_from_json(editable_file(moved), "file").parameters)) == [
        "The marriage table is adjusted to “Age at marriage” of 26 years; as it stands it gives 22.9 years."
    ]


def test_an_idle_setting_and_birth_control_are_remarked_on():
    assert list(notes(preset().with_tables(AgeTables(fecundability=np.full(35, 0.2))))) == [
        "“Intercourse” does nothing here: this population has its own table of fecundability.",
        "This population uses contraception or abortion, so its fertility is not natural fertility.",
    ]
