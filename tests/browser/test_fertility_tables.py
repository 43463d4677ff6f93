import pytest


def test_from_the_papers_table_to_a_file_whose_first_births_pass_one(visit, tmp_path):
    visit.open("/methods/fertility-tables")
    assert visit.lines("shares")["No child"][26] == 0.40448
    rows = visit.download('[data-action="download"]').decode("utf-8-sig").splitlines()
    assert rows[0].startswith("age,f(1),F(1),S(0),ψ(1),")
    assert rows[12].startswith("26,0.114350,0.595520,0.404480,0.282709,")

    rates = tmp_path / "rates.csv"
    hump = {age: max(0, 10 - abs(age - 27)) / 100 for age in range(15, 50)}
    lines = [
        f"{year},{age},{first * share:.5f},{0.5 * share:.5f}"
        for year, first in ((1980, 1.05), (1981, 0.8))
        for age, share in hump.items()
    ]
    rates.write_text("\n".join(["year,age,order_1,order_2", *lines]))
    visit.click("your file").upload("Drop your file", rates).type("which", 1980)
    assert visit.lines("shares")["No child"][50] == pytest.approx(-0.05)
    assert "A share is negative." in visit.text("#notes")
