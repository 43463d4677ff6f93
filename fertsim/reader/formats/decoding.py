"""From bytes to text."""

import codecs
import re

from fertsim.errors import InputError, shown
from fertsim.reader.language.words import words_in

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
# The codec of each code page, by the name that people know. The earlier wins a tie.
CODE_PAGES = {
    "Windows-1252": "cp1252",
    "Shift_JIS": "cp932",
    "EUC-KR": "cp949",
    "Windows-1250": "cp1250",
    "Windows-1251": "cp1251",
    "GB18030": "gb18030",
    "Big5": "cp950",
    "EUC-JP": "euc_jp",
}


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(CODE_PAGES.get(encoding, encoding)).removeprefix("\ufeff")
    except UnicodeError:
        return None


def _code_page(content: bytes) -> str:
    """The code page in which most of the file's words make sense."""
    lines = [line for line in content[:200_000].splitlines()[:-1] or [content] if not line.isascii()]
    sample = b"\n".join(list(dict.fromkeys(lines))[:100])
    texts = {name: text for name in CODE_PAGES if (text := _decoded(sample, name)) is not None}

    def known_words(name: str) -> int:
        cells = list(dict.fromkeys(re.split(r"[,;\t\n\"]", texts[name])))[:500]
        return sum(words_in(cell).bit_count() for cell in cells if not cell.isascii())

    scores = {name: known_words(name) for name in texts}
    best = [name for name in texts if scores[name] == max(scores.values())]
    # Accented Latin letters stand alone; other scripts come in runs, which are told apart by their statistics.
    if len(best) > 1 and re.search(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){2}", sample):
        if "Shift_JIS" in best and not re.search("[\uff61-\uff9f\ue000-\uf8ff]", texts["Shift_JIS"]):
            return "Shift_JIS"
        from charset_normalizer import from_bytes

        if guess := from_bytes(sample, cp_isolation=[CODE_PAGES[name] for name in best]).best():
            return next((name for name in best if CODE_PAGES[name] == guess.encoding), best[0])
    return best[0] if best else "Latin-1"


def _encodings(content: bytes) -> list[str]:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return [name]
    even, odd = content[:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > len(content[:4000]) / 8:
        return ["UTF-16-LE" if odd > even else "UTF-16-BE"]
    return ["UTF-8"] if _decoded(content, "UTF-8") is not None else [_code_page(content), "Latin-1"]


def decode(file: str, content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    for name in [encoding] if encoding else _encodings(content):
        try:
            text = _decoded(content, name)
        except (LookupError, ValueError):
            raise InputError(f"Unknown encoding {shown(name)}. Try UTF-8, {', '.join(CODE_PAGES)}.") from None
        if text is not None and not re.search(r"[\x00-\x08]", text.rstrip("\x00")):
            return text.rstrip("\x00"), name
    if encoding:
        raise InputError(f"{file} is not text in the encoding {shown(encoding)}.")
    raise InputError(f"{file} is neither text nor a workbook. Save the table as CSV or .xlsx.")
