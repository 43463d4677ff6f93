import shlex

import pytest
from axe_playwright_python.sync_playwright import Axe
from offices import AGES, groups_down, rate, text

PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.querySelector("[data-paste]").dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def test_a_long_sheet_is_marked_by_keyboard_and_the_command_repeats_it(visit, tmp_path, cli, monkeypatch):
    rows = [[2018, age, 9.5, f"{rate(2018, age):.5f}"] for age in AGES]
    path = tmp_path / "my rates.csv"
    path.write_text(text("year,age,a,b", [[2018, 15 + n % 35, 1 + n % 7, 0.5] for n in range(50_000)], rows))
    visit.open("/country").upload("drop your own file", path)
    assert visit.text("#file-report .warning") == "my rates.csv holds 2 series."
    visit.click("Correct the reading").page.get_by_role("grid").focus()
    for key in ["Control+End", *["Shift+PageUp"] * 2, *["Shift+ArrowUp"] * 8, "v"]:
        visit.page.keyboard.press(key)
    visit.page.wait_for_selector("#tfr .plot")
    assert visit.settle().value("file.value_cells") == "D50002:D50036"
    assert "1.80 in 2018" in visit.text("#tfr h2")
    visit.page.wait_for_selector(".sheet-window .current.value")
    assert visit.page.get_by_role("gridcell").count() < 100
    assert Axe().run(visit.page, context=".data-source").response["violations"] == []
    monkeypatch.chdir(tmp_path)
    command = shlex.split(visit.text("#file-menus code"))
    assert cli(*command[1:], "--json").json["tfr"] == pytest.approx({"2018": 1.8}, abs=1e-4)


def test_pasted_cells_that_cannot_be_read_open_the_sheet(visit):
    rows = [["Age <b>now</b>", "Rate"], *(row[:2] for row in groups_down())]
    visit.open("/country").page.evaluate(PASTE, text(rows, between="\t"))
    visit.page.get_by_role("grid").wait_for()
    assert visit.text("#file-report .warning").endswith("names no year. Type it under the sheet.")
    assert (visit.text(".sheet-window .current"), visit.text(".sheet-window .value")) == (
        "Age <b>now</b>",
        "13.44",
    )
    visit.type("file.year", 2020).type("file.place", "Utopia")
    assert visit.text("#tfr h2").startswith("Utopia: the yearly rate was 1.80 in 2020")
