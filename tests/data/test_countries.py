import pytest
from refusals import refused

from fertsim.data import published
from fertsim.data.countries import country_code, country_data, country_names


def test_every_country_is_found_by_its_own_name():
    assert len({country_code(name) for name in country_names()} - {None}) == 236


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("korea", "KOR"),
        ("Czech Republic", "CZE"),
        ("usa", "USA"),
        ("cote d'ivoire", "CIV"),
        ("St. Lucia", "LCA"),
    ],
)
def test_everyday_names(name, code):
    assert country_code(name) == code


def test_single_ages_keep_the_published_totals():
    table = published.table("countries/wpp2024_asfr")
    groups = table[table["iso3"] == "NER"].set_index("year").filter(like="asfr_").loc[:2023]
    data = country_data("Niger")
    assert data.tfr.to_dict() == pytest.approx((groups.sum(axis=1) / 200).to_dict())
    assert data.grouped
    assert data.rates.min(axis=None) >= 0


def test_an_unknown_country_gets_a_suggestion():
    with refused("Unknown country 'Jappan'. Did you mean 'Japan'?"):
        country_data("Jappan")
