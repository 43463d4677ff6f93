import numpy as np
import pytest

from fertsim.data.countries import GROUP_EDGES
from fertsim.data.outlook import components, medium_rates, outlook
from fertsim.demography.cohort_component import project, spread_migrants
from fertsim.demography.ungroup import ungroup_rates


def test_migrants_add_up_even_where_their_pattern_adds_up_to_nothing():
    assert spread_migrants(4, np.array([[10.0, -10.0, 0.0]])).tolist() == [[12, -8, 0]]


@pytest.mark.parametrize("code", ["NGA", "TCD", "DEU", "OMN", "CHN", "PHL"])
def test_the_uns_components_give_the_uns_people(code):
    given, rates = components(code), ungroup_rates(medium_rates(code).loc[2025:2070].to_numpy(), GROUP_EDGES)
    asfr = np.pad(rates, ((0, 0), (10, 46)))
    people = project(given.people, asfr, given.person_years, given.boys_per_girl, given.migrants)
    assert people[-1].sum() == pytest.approx(outlook(code)["population"][2070], rel=0.01)
