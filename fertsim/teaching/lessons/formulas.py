"""The arithmetic in a lesson file. Python only parses it; the few forms allowed are worked out here."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from fertsim.errors import InputError, shown

LONGEST_FORMULA = 200

_ARITHMETIC: Mapping[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_COMPARISONS: Mapping[type, Callable[[float, float], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
}
_GAP = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")


class Amount(NamedTuple):
    """A number, and the decimals with which it is told."""

    value: float
    digits: int = 0


# Gives the reading with this dotted name, for these arguments.
Reader = Callable[[str, Sequence[float]], Amount]


def _parsed(formula: str) -> ast.expr:
    if len(formula) > LONGEST_FORMULA:
        raise InputError(f"A formula may have {LONGEST_FORMULA} characters at most, not {len(formula):,}.")
    try:
        return ast.parse(" ".join(formula.replace("−", "-").split()), mode="eval").body
    except (SyntaxError, ValueError):
        raise InputError(f"{shown(formula)} is not a formula.") from None


def _dotted(node: ast.expr) -> str:
    match node:
        case ast.Name(name):
            return name
        case ast.Attribute(owner, name):
            return f"{_dotted(owner)}.{name}"
    raise InputError(f"{shown(ast.unparse(node))} is not a number. Use readings, numbers, + - * / and abs().")


def _amount(node: ast.expr, read: Reader) -> Amount:
    match node:
        case ast.Constant(int() | float() as number) if not isinstance(number, bool):
            return Amount(float(number), 0 if isinstance(number, int) else 2)
        case ast.UnaryOp(ast.USub(), operand):
            value, digits = _amount(operand, read)
            return Amount(-value, digits)
        case ast.BinOp(left, sign, right) if type(sign) in _ARITHMETIC:
            one, other = _amount(left, read), _amount(right, read)
            divides = isinstance(sign, ast.Div)
            if divides and other.value == 0:
                raise InputError(f"{shown(ast.unparse(node))} divides by zero.")
            # Rounded, so that 2.06 - 1.98 is equal to 0.08.
            value = round(_ARITHMETIC[type(sign)](one.value, other.value), 9)
            return Amount(value, max(one.digits, other.digits, 2 * divides))
        case ast.Call(ast.Name("abs"), [operand], []):
            value, digits = _amount(operand, read)
            return Amount(abs(value), digits)
        case ast.Call(reading, arguments, []):
            return read(_dotted(reading), [_amount(each, read).value for each in arguments])
    return read(_dotted(node), [])


def _truth(node: ast.expr, read: Reader) -> bool:
    match node:
        case ast.BoolOp(joint, parts):
            # Every part is worked out, so that a slip in any of them is found.
            truths = [_truth(part, read) for part in parts]
            return all(truths) if isinstance(joint, ast.And) else any(truths)
        case ast.Compare(first, signs, others) if all(type(sign) in _COMPARISONS for sign in signs):
            values = [_amount(each, read).value for each in (first, *others)]
            return all(_COMPARISONS[type(sign)](*values[at : at + 2]) for at, sign in enumerate(signs))
    raise InputError(
        f"{shown(ast.unparse(node))} is not a condition. Compare with < <= > >= ==, and join with 'and' or 'or'."
    )


def number(formula: str, read: Reader) -> float:
    return _amount(_parsed(formula), read).value


def holds(condition: str, read: Reader) -> bool:
    return _truth(_parsed(condition), read)


def _told(gap: str, read: Reader) -> str:
    formula, colon, style = (part.strip() for part in gap.partition(":"))
    if colon and style not in ("0", "1", "2", "3", "%"):
        raise InputError(f"After the colon in {shown(gap)} comes 0, 1, 2 or 3 (decimals), or %.")
    value, digits = _amount(_parsed(formula), read)
    if math.isinf(value):
        raise InputError(f"{shown(formula)} is too large to tell.")
    return format(value, "z.0%" if style == "%" else f"z.{style or digits}f").replace("-", "−")


def fill(template: str, read: Reader) -> str:
    """The text with each {formula} replaced by its number. {{ and }} stand for the braces themselves."""

    def replacement(gap: re.Match[Any]) -> str:
        if gap[1] is not None:
            return _told(gap[1], read)
        if len(gap[0]) == 1:
            raise InputError(f"The brace at {shown(template[gap.start() :], 30)} has no partner.")
        return gap[0][0]

    return _GAP.sub(replacement, template)
