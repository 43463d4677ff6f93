"""Files that are not read, each named for what it is."""

import re

from fertsim.errors import InputError

_SAVE = "Save the table as CSV or .xlsx"
_EXPORT = "Export the table as CSV"
_ARCHIVES = {
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"Rar!\x1a": "a RAR archive",
    rb"BZh\d1AY": "a bzip2 archive",
    rb"\xfd7zXZ": "an xz archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb".{257}ustar": "a tar archive",
}
_BY_START = {
    **{start: (what, "Unpack it first") for start, what in _ARCHIVES.items()},
    rb"%PDF": ("a PDF", "Copy the table into a spreadsheet, and save that as CSV or .xlsx"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": ("a picture", _SAVE),
    rb"\{\\rtf": ("a text document (RTF)", _SAVE),
    rb"\$FL[23]": ("an SPSS file", _EXPORT),
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": ("a SAS file", _EXPORT),
    rb"RD[XA][23]\n|X\n\0\0\0[\2\3]": ("an R data file", "Write the table with write.csv()"),
    rb"PAR1": ("a Parquet file", _EXPORT),
    rb"ARROW1|FEA1": ("a Feather or Arrow file", _EXPORT),
    rb"\x89HDF": ("an HDF5 file", _EXPORT),
    rb"MATLAB \d": ("a MATLAB file", _EXPORT),
    rb"\x80[\2-\5][\x95c}\]]": ("a Python pickle", _EXPORT),
    rb"SQLite format": ("an SQLite database", _EXPORT),
    rb"\0\x01\0\0Standard (Jet|ACE)": ("an Access database", _EXPORT),
    rb"version https://git-lfs": (
        "a Git LFS pointer, not the file itself",
        "Download the file that it stands for",
    ),
}
_MARKUP = {
    r"urn:schemas-microsoft-com:office:spreadsheet": (
        "an Excel 2003 XML sheet",
        "Open it and save it as .xlsx",
    ),
    r"sdmx": ("SDMX-ML", "Download the table as SDMX-CSV"),
    r"<(!doctype html|html|table|head|body|div|meta)": (
        "a web page",
        "Copy its table into a spreadsheet, or download the table as CSV",
    ),
    r"": ("XML", "Download the table as CSV or .xlsx"),
}
_DOCUMENTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages file",
    "META-INF/manifest.xml": "an OpenDocument text or presentation",
}


def is_other_archive(content: bytes) -> bool:
    return any(re.match(start, content, re.DOTALL) for start in _ARCHIVES)


def refuse_by_start(name: str, content: bytes) -> None:
    for start, (what, advice) in _BY_START.items():
        if re.match(start, content, re.DOTALL):
            raise InputError(f"{name} is {what}. {advice}.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):

        def has_stream(stream: str) -> bool:
            return f"{stream}\0".encode("utf-16-le") in content

        if has_stream("EncryptedPackage"):
            raise InputError(f"{name} is protected by a password. Save it again without one.")
        if has_stream("WordDocument") and not has_stream("Workbook"):
            raise InputError(f"{name} is a Word document. {_SAVE}.")


def refuse_markup(name: str, text: str) -> None:
    if re.match(r"\s*<[?!a-zA-Z][^<>]*>", text[:5000]):
        what, advice = next(named for sign, named in _MARKUP.items() if re.search(sign, text[:5000].lower()))
        raise InputError(f"{name} is {what}. {advice}.")


def refuse_document(name: str, entries: list[str]) -> None:
    """Many kinds of document are zip files."""
    for entry, what in _DOCUMENTS.items():
        if entry in entries:
            raise InputError(f"{name} is {what}. {_SAVE}.")
