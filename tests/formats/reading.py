"""What the tests of the readers share."""

import argparse
import io
import re
import shlex
import zipfile
from collections import Counter
from functools import cache

import openpyxl
import pytest
from gmpy2 import mpq
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from vchc_ref import InputError, read_instance
from vchc_ref.cli.instance_options import add_instance, instance_from


def read(content, name="input.txt", *, vertices=None, **options):
    """The instance in a file with that content. `vertices` is the content of a vertex table."""
    table = None if vertices is None else _opened("vertices.csv", vertices)
    return read_instance(_opened(name, content), vertices=table, **options)


def _opened(name, content):
    """As `open` gives a file. Making one on the disk would take as long as reading it."""
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def refusal(content, name="input.txt", **options):
    with pytest.raises(InputError) as caught:
        read(content, name, **options)
    return str(caught.value)


def workbook(sheets):
    """The bytes of a workbook, from the rows of each sheet by its name."""
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def rewritten(data, old, new, part="xl/worksheets/sheet1.xml"):
    """The workbook with other XML in one part."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return stream.getvalue()


def with_flags(path, flags=()):
    """The instance, as a command reads it."""
    return instance_from(_parser().parse_args([str(path), *flags]))


@cache
def _parser():
    parser = argparse.ArgumentParser()
    add_instance(parser)
    return parser


def advice(message):
    """Each set of options that a message offers."""
    return [shlex.split(flags) for flags in re.findall(r"\((--(?:'[^']*'|[^()'])*)\)", message)]


def filled_in(message, row, *headings):
    """The options that a refusal gives for a kind of row, with these headings, which it has to list."""
    flags = re.search(rf"(?m)^ +{row}  +(--.*)", message)[1].replace("edges|vertices", "edges")
    for heading in headings:
        assert re.search(rf'(?m)^ +"{heading}" +[0-9]+ different', message), message
        flags = flags.replace("HEADING", shlex.quote(heading), 1)
    return shlex.split(flags)


def edges(instance):
    """Each edge as the ids of its vertices."""
    return [[instance.vertex_ids[v] for v in edge] for edge in instance.members]


def notes(instance):
    return "\n".join(instance.notes)


def selections(items, count):
    """So many different items, in any order."""
    return st.lists(st.sampled_from(items), min_size=count, max_size=count, unique=True)


def holds_often_enough(check, strategy, is_enough, share):
    """Run `check` on one in `share` of the profile's examples, and count what it returns.

    A property that returns early proves nothing of that case, so `is_enough` has to accept the counts. One
    batch may fall short by chance, and is then followed by others.
    """
    counts, batch = Counter(), settings(max_examples=settings().max_examples // share)

    def run(case):
        counts[check(case)] += 1

    for number in range(10):
        test = batch(given(strategy)(run))
        (seed(number)(test) if batch.derandomize else test)()
        if is_enough(counts):
            return
    raise AssertionError(f"too few cases got through: {counts}")


_ids = st.text(max_size=4) | st.lists(
    st.sampled_from([*"ab1 ;,|'\"=+-@#\\\n\t", "e\u0301", "id", "Total", "# ", "```"]), max_size=4
).map("".join)
_numbers = st.integers(0, 3000) | st.builds(
    mpq, st.integers(0, 5000) | st.integers(0, 10**30), st.sampled_from([1, 2, 3, 8, 1000, 10**9, 10**20])
)


@st.composite
def instances(draw):
    """Valid instances with awkward ids and numbers."""
    names = draw(st.lists(_ids, unique=True, max_size=5))
    rows = st.lists(st.sampled_from(names), unique=True) if names else st.just([])
    fields = {"weight": _numbers, "capacity": _numbers, "multiplicity": st.integers(0, 10**20)}
    return read_instance(
        {
            **draw(st.dictionaries(st.sampled_from(["name", "description"]), _ids)),
            "vertices": [{"id": name, **draw(st.fixed_dictionaries(fields))} for name in names],
            "edges": [
                {"id": name, "vertices": draw(rows), "demand": draw(_numbers)}
                for name in draw(st.lists(_ids, unique=True, max_size=4))
            ],
        }
    )
