import pytest

from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.sections.finding import cautions
from fertsim.briefing.words import head_count, shortened, signed, wrapped


@pytest.mark.parametrize(
    ("people", "words"),
    [
        (7.2, "7"),
        (61_234, "61,200"),
        (-999_600, "1.00 million"),
        (126.3e6, "126 million"),
        (1.69e9, "1.69 billion"),
    ],
)
def test_head_counts_are_round(people, words):
    assert head_count(people) == words


def test_a_change_past_the_end_of_a_range_is_said_to_be_cut_short():
    option = Option(changes=[DatedChange(add={"age_at_marriage": -10, "intended_children": 1})])
    assert list(cautions(Comparison([option], Baseline("japan-1950")), option)) == [
        "“Age at marriage” starts at 24.6 years and can go no lower than 16, so the change is cut short."
    ]


def test_nothing_has_no_sign():
    assert [signed(value) for value in (0.126, -0.126, -0.001)] == ["+0.13", "−0.13", "0.00"]


def test_wide_letters_take_more_room():
    assert [shortened(text, 7) for text in ("abcdefg", "abcdefgh", "児童手当の拡充")] == [
        "abcdefg",
        "abcdef…",
        "児童手…",
    ]
    assert wrapped("later marriage 児童手当の拡充", 9) == "later\nmarriage\n児童手当\nの拡充"
