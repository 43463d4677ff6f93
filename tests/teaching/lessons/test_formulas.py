import pytest
from refusals import refused

from fertsim.teaching.lessons.formulas import Amount, fill, holds

READINGS = {
    "a.old": Amount(2.06, 2),
    "a.new": Amount(1.98, 2),
    "a.year": Amount(19),
    "a.age": Amount(24.6, 1),
}
NOT_A_NUMBER = "is not a number. Use readings, numbers, + - * / and abs()."


def read(name, arguments):
    return Amount(sum(arguments)) if name == "a.sum" else READINGS[name]


@pytest.mark.parametrize(
    ("template", "text"),
    [
        ("{a.old - a.new} in year {a.year + 1}", "0.08 in year 20"),
        ("{a.new − a.old}, {abs(a.new - a.old)}, {-a.age}", "−0.08, 0.08, −24.6"),
        ("{a.new - a.old:0} {a.year / 2} {a.new / a.old:%} {2 * (a.age + 1):3}", "0 9.50 96% 51.200"),
        ("{a.sum(a.year,\n 2)} {{a.old}}", "21 {a.old}"),
    ],
)
def test_numbers_are_told_with_the_decimals_of_their_readings(template, text):
    assert fill(template, read) == text


def test_conditions_are_judged_on_the_numbers_as_told():
    assert holds("a.old - a.new == 0.08", read)
    assert holds("1 < a.new <= 1.98 and (a.year > 30 or a.year >= 19)", read)
    assert not holds("1 < a.old < 2", read)
    assert not holds("a.year == 19 and a.year < 19", read)


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("{'text'}", f"\"'text'\" {NOT_A_NUMBER}"),
        ("{9 ** 9}", f"'9 ** 9' {NOT_A_NUMBER}"),
        ("{a.old[0]}", f"'a.old[0]' {NOT_A_NUMBER}"),
        ("{a.sum(1).real}", f"'a.sum(1)' {NOT_A_NUMBER}"),
        ("{a.sum(x=1)}", f"'a.sum(x=1)' {NOT_A_NUMBER}"),
        ("{[x for x in a]}", f"'[x for x in a]' {NOT_A_NUMBER}"),
        ("{a.old -}", "'a.old -' is not a formula."),
        ("{}", "'' is not a formula."),
        ("{1 / (a.year - 19)}", "'1 / (a.year - 19)' divides by zero."),
        ("{1e999}", "'1e999' is too large to tell."),
        ("{a.old:.2f}", "After the colon in 'a.old:.2f' comes 0, 1, 2 or 3 (decimals), or %."),
        ("to {a.old in", "The brace at '{a.old in' has no partner."),
        ("{" + "-" * 300 + "1}", "A formula may have 200 characters at most, not 301."),
    ],
)
def test_anything_else_is_refused(template, message):
    with refused(message):
        fill(template, read)


def test_a_number_is_not_a_condition():
    with refused("'a.old' is not a condition. Compare with < <= > >= ==, and join with 'and' or 'or'."):
        holds("a.year > 0 or a.old", read)
