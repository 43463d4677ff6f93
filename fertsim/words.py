"""Small pieces of sentences that every floor writes."""

from collections.abc import Iterable, Sequence


def spans(numbers: Iterable[int]) -> str:
    """Whole numbers as runs: "1956–1989, 2009–2017"."""
    runs: list[list[int]] = []
    for number in sorted({int(number) for number in numbers}):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    return ", ".join(texts if len(texts) <= 6 else [*texts[:3], "…", *texts[-2:]])


def listed(items: Sequence[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last
