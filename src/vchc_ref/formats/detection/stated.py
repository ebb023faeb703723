"""A format that the file's marks, its name or the user states. It is held against what the file is."""

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.detection.candidates import File, readings
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.offers import Fit, offered, same, sensible
from vchc_ref.formats.readers import JSON_FORMATS
from vchc_ref.formats.tables.guesser.header import has_header

_LISTS = ("edgelist", "weighted-edgelist", "adjlist")
"""Nearly any text parses as one of these, so success proves little."""
_AS_TABLE = "name its columns, as in --format csv --column edge=HEADING --column vertex=HEADING"
_FORMATS_OF_MARK = {"json": JSON_FORMATS, "weighted-edgelist": ("weighted-edgelist", "edgelist")}


def read_as_marked(file: File) -> Draft:
    mark, named = file.mark or "", file.choices.format
    formats = _FORMATS_OF_MARK.get(mark, (mark,))
    if named and named not in formats:
        fits = file.fits(readings(*formats))
        advice = offered(fits[:1]) if fits else "leave out --format"
        raise InputError(f"it is marked as {mark}, not as {named}; {advice}")
    return file.read(named if mark == "json" else mark)


def read_as_named(file: File, format: str) -> Draft:
    """It is still refused, or warned of, where the file is something else."""
    try:
        draft = file.read(format)
    except InputError as error:
        others = sensible(fit for fit in _remedies(file, format) if fit.reading.format != format)
        cause, newline, table = str(error).partition("\n")
        raise InputError(f"{cause}; {offered(others)}{newline}{table}" if others else error) from None
    others = [
        fit for fit in _rivals(file, format) if fit.reading.format != format and not same(fit.draft, draft)
    ]
    is_counted_otherwise = format in _LISTS and all(fit.reading.format != format for fit in file.counted)
    if others and is_counted_otherwise and file.has_sure_counts:
        raise InputError(f"its first line is a header that counts what follows; {offered(others)}")
    if others := sensible(others):
        draft.notes.append(f"Warning: it may be something other than {format}; {offered(others)}.")
    elif format in _LISTS and file.looks_headed:
        draft.notes.append(f"Warning: took the first line as data; if it is a header, {_AS_TABLE}.")
    elif format == "edgelist" and file.shape.starts_with_words:
        draft.notes.append("Warning: took the first line as an edge; if it is a header, put # before it.")
    return draft


def _remedies(file: File, format: str) -> list[Fit]:
    """What a file may be that failed in its format. A damaged METIS file is not advised to be hMETIS."""
    if format == "metis" and file.resembles_metis:
        return []
    if has_header(file.shape.text, file.choices):
        return file.tables
    if format == "csv" and file.looks_headed:
        return file.matrices
    if fits := file.counted or file.tables or file.matrices:
        return fits
    return file.lists if format in (*_LISTS, "csv") else []


def _rivals(file: File, format: str) -> list[Fit]:
    """What else a file may be that succeeded in its format."""
    if format in _LISTS:
        return file.counted or file.tables or file.matrices or file.adjacency_lists + file.weighted_lists
    if format == "hmetis" and file.shape.lines_below == int(file.shape.first[0]):
        return file.fits(readings("metis"))
    return []
