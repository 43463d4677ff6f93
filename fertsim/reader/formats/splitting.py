"""From text to rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice

from fertsim.errors import InputError
from fertsim.reader.grid import Cell, Grid, cell_kind, make_grid
from fertsim.reader.language.labels import year_in
from fertsim.reader.language.words import Word, words_in

_GAPS, _SPACES = r"\S+(?: \S+)*", r"\S+"
_SEPARATORS = ("\t", ";", "|", ",", _GAPS, _SPACES)
_QUOTED_WORDS = r'(?:(?:"[^"]*"|[^\s",;|]+)(?: +|$))+'
_SAMPLE_LINES = 300
_BATCH = 50_000
_LAST_LINE_END = re.compile(r"\n|\r(?![\r\n])")


def _lines(text: str) -> Iterator[str]:
    return chain.from_iterable(_batches_of_lines(text))


def _batches_of_lines(text: str) -> Iterator[list[str]]:
    """Splitting many lines at once is fast, and splitting all at once would take much memory."""
    start = 0
    while start < len(text):
        last = _LAST_LINE_END.search(text, start + _BATCH)
        end = last.end() if last else len(text)
        batch = re.sub(r"\r(?:\r?\n)?", "\n", text[start:end])
        yield batch.removesuffix("\n").split("\n")
        start = end


@lru_cache(maxsize=1024)
def _is_data(cell: str) -> bool:
    """A number, a mark for missing or a short year or age, but not several run together."""
    kind = cell_kind(cell.strip())
    return bool(kind) and kind != Cell.TEXT and len(cell) < 30 and not re.search(r"[;|\t]|\S  +\S", cell)


def _split(line: str, separator: str) -> list[str]:
    if len(separator) > 1:
        return re.findall(separator, line)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(sample: list[str]) -> str:
    """The one that puts most digits into cells that make sense, and then gives the most even rows."""

    def merit(separator: str) -> tuple[int, float]:
        rows = [cells for line in sample if len(cells := _split(line[:500], separator)) > 1]
        digits = [sum(sum(map(str.isdigit, cell)) for cell in row if _is_data(cell)) for row in rows]
        widths = Counter(len(row) for row, count in zip(rows, digits, strict=True) if count)
        return sum(digits), max(widths.values(), default=0) / max(widths.total(), 1)

    # As R writes tables: quoted labels with spaces between them.
    quoted = [
        line for line in sample if re.search(r'" | "', line) and re.fullmatch(_QUOTED_WORDS, line[:5000])
    ]
    if quoted and (2 * len(quoted) > len(sample) or (quoted[0] is sample[0] and '" "' in sample[0])):
        return " "
    merits = {separator: merit(separator) for separator in _SEPARATORS}
    most = max(digits for digits, _ in merits.values())
    # Spaces also find the numbers in a title, so a near miss counts as a tie.
    close = [separator for separator, (digits, _) in merits.items() if digits >= 0.8 * most]
    marked = [separator for separator in close if len(separator) == 1]
    # They find those in labels too, and labels can hold most of the digits. But nobody writes even tabs by chance.
    marked = marked or [each for each in "\t;|" if merits[each][0] >= 0.3 * most and merits[each][1] >= 0.9]
    if marked:
        return max(marked, key=lambda separator: merits[separator][0])
    return max(close, key=lambda separator: merits[separator][1])


def _by_position(line: str, pattern: str, columns: list[tuple[int, int]]) -> list[str]:
    """Put the cells of a short row under the columns they stand in, so that a blank shifts nothing."""
    cells, column = [""] * len(columns), 0
    for match in re.finditer(pattern, line):
        distances = [
            abs(match.start() + match.end() - start - end) for start, end in columns[column : column + 50]
        ]
        if not distances:
            return [line]
        column += distances.index(min(distances))
        cells[column] = match[0]
        column += 1
    return cells


def _spaced_rows(lines: Iterable[str], sample: list[str], pattern: str) -> Iterator[list[str]]:
    def mostly_data(cells: list[str]) -> bool:
        return 2 * sum(map(_is_data, cells[:20])) > len(cells[:20])

    def cell_count(line: str) -> int:
        return len(re.findall(pattern, line))

    full = max(
        (line for line in sample if mostly_data(re.findall(pattern, line))), key=cell_count, default=""
    )
    columns = [match.span() for match in re.finditer(pattern, full)]
    for line in lines:
        cells = re.findall(pattern, line)
        if len(cells) == len(columns) or not cells:
            yield cells
        elif len(cells) < len(columns) and "  " in line:
            words = line.split()
            crowded = len(words) == len(columns) and (len(words) > len(cells) + 1 or not mostly_data(words))
            yield words if crowded else _by_position(line, pattern, columns)
        else:
            yield cells if pattern == _GAPS or mostly_data(cells) else [line]


def _packed_keys(sample: list[str], separator: str) -> tuple[int, int] | None:
    """The column that holds several keys, as in Eurostat's "freq,unit,age,geo\\TIME_PERIOD", and how many."""
    packed = Counter(
        (column, cell.count(",") + 1)
        for line in sample
        for column, cell in enumerate(_split(line[:2000], separator))
        if "," in cell and ", " not in cell and re.match(r'"?[A-Za-z]', cell)
    )
    return next((where for where, rows in packed.most_common(1) if rows > 0.8 * len(sample)), None)


def _unpacked(rows: Iterable[list[str]], column: int, keys: int) -> Iterator[list[str]]:
    for row in rows:
        if len(row) > max(column, 1):
            row[column : column + 1] = (row[column].split(",", keys - 1) + [""] * keys)[:keys]
        yield row


def _with_prose_whole(lines: Iterable[str], sample: list[str]) -> Iterator[str]:
    """A title typed above a CSV table has commas that part no cells."""
    commas, _ = Counter([line.count(",") for line in sample if "," in line] or [0]).most_common(1)[0]
    spaced = 2 * sum(", " in line for line in sample) > len(sample)
    for line in lines:
        if ",000" in line:
            line = re.sub(r"(?<=[^\d.,;\"]1)(0{0,2}),000(?= ?[^\W\d]|\))", r"\1 000", line)
        prose = (
            not spaced and ", " in line and '"' not in line and line.count(",") == line.count(", ") != commas
        )
        yield f'"{line}"' if prose and not line[0].isdigit() else line


def _with_corner(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    """R writes no heading above its row names, which leaves every other heading one column too far left."""
    rows = iter(rows)
    start = list(islice(rows, _SAMPLE_LINES))
    filled = [row for row in start if any(row)]
    width = Counter(map(len, filled)).most_common(1)[0][0] if filled else 0
    first = next((place for place, row in enumerate(filled) if len(row) == width), 0)
    header, body = filled[first - 1] if first else [], [row for row in filled if len(row) == width]
    if header and len(header) == width - 1 and header[0] and any(row[-1] for row in body):
        names = [row[0] for row in body]
        labelled = cell_kind(header[0].strip()) & (Cell.YEAR | Cell.AGE) and (
            width > 2 or header[0].isdigit()
        )
        labelled = labelled and not all(cell_kind(cell) & (Cell.YEAR | Cell.TEXT) for cell in body[0][1:])
        # Under "year", say, the first column holds something else, and the second holds years.
        numbered = all(name.isdigit() and not year_in(name) for name in names) and any(
            words_in(heading) & Word.YEAR and year_in(cell)
            for heading, cell in zip(header, body[0][1:], strict=True)
        )
        if len(set(names)) == len(names) and (labelled or numbered or names[:3] == ["1", "2", "3"]):
            header.insert(0, "")
    return chain(start, rows)


def text_grid(file: str, text: str) -> Grid:
    sample = list(islice(filter(str.strip, _lines(text)), _SAMPLE_LINES))
    separator = _separator(sample)
    if len(separator) > 1:
        return make_grid(file, None, _with_corner(_spaced_rows(_lines(text), sample, separator)))
    may_have_prose = separator == "," and (", " in text or ",000" in text)
    lines = _with_prose_whole(_lines(text), sample) if may_have_prose else _lines(text)
    lines = map(str.rstrip, lines) if separator == " " else lines
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    rows: Iterable[list[str]] = reader
    if packed := _packed_keys(sample, separator):
        rows = _unpacked(reader, *packed)
    if '"' in text:
        rows = _unswallowed(file, rows)
    try:
        return make_grid(file, None, _with_corner(rows), commas=separator == ",")
    except csv.Error:
        raise InputError(
            f"{file} has a cell that is too long near line {reader.line_num}. Look for an unclosed quotation mark."
        ) from None


def _unswallowed(file: str, rows: Iterable[list[str]]) -> Iterator[list[str]]:
    """An unclosed quotation mark would take the rest of the table into one cell."""
    for line, row in enumerate(rows, 1):
        if (
            row
            and row[-1].endswith("\n")
            and re.search(r"\d\n", row[-1])
            and re.search(r"[,;\t|]\d", row[-1])
        ):
            raise InputError(f"{file} has an unclosed quotation mark on line {line}.")
        yield row
