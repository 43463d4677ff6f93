import pytest

from fertsim.briefing.words import head_count, shortened, signed, wrapped


@pytest.mark.parametrize(
    ("people", "words"),
    [(7.2, "7"), (61_234, "61,000"), (-996_000, "1.0 million"), (126.3e6, "126.3 million")],
)
def test_head_counts_are_round(people, words):
    assert head_count(people) == words


def test_nothing_has_no_sign():
    assert [signed(value) for value in (0.126, -0.126, -0.001)] == ["+0.13", "−0.13", "0.00"]


def test_wide_letters_take_more_room():
    assert [shortened(text, 7) for text in ("abcdefg", "abcdefgh", "児童手当の拡充")] == [
        "abcdefg",
        "abcdef…",
        "児童手…",
    ]
    assert wrapped("later marriage 児童手当の拡充", 9) == "later\nmarriage\n児童手当\nの拡充"
