"""Files as people save them, and files past the limits."""

import codecs
import gzip
import io
import re
import sys
import tracemalloc
from types import SimpleNamespace

import pytest

from tests.checker.cases import MOVED, edited, encoded
from vchc_ref.checker import Limits, verify
from vchc_ref.checker.reading.certificates import read_certificate

FILE = encoded(MOVED)
TOO_LARGE = "holds more than {:,} bytes; --max-bytes raises the limit"


def with_meta(text):
    return FILE[:-1] + b', "meta": ' + text + b"}"


def test_the_default_limits():
    assert Limits() == Limits(2**30, 100, 20_000_000, 10_000)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_every_encoding_gives_the_same_certificate(encoding, mark, pack):
    text = mark + FILE.decode().replace('"b"', '"Zoë 😀"').replace(", ", ",\r\n")
    expected = read_certificate(FILE.replace(b'"b"', rb'"Zo\u00eb \ud83d\ude00"'))
    assert read_certificate(pack(text.encode(encoding))) == expected


def test_a_path_a_stream_bytes_and_a_document_are_alike(tmp_path):
    file = tmp_path / "no-suffix"
    file.write_bytes(gzip.compress(FILE[:100]) + gzip.compress(FILE[100:]))
    for source in (file, str(file), io.BytesIO(FILE), FILE):
        assert verify(source) == verify(MOVED)


@pytest.mark.parametrize(
    ("data", "error"),
    [
        (b"", "the file is empty"),
        (codecs.BOM_UTF8 + b" \n", "the file is empty"),
        (b"{}\n x", "not JSON at line 2, column 2: more follows the end of the document"),
        (b'{"k": 1', "not JSON at line 1, column 8: Expecting ',' delimiter"),
        (b'{"k": -Infinity}', "not JSON: -Infinity is not a number"),
        (with_meta(b"NaN"), "not JSON: NaN is not a number"),
        (b'{"\xe9": 1}', "not UTF-8 text at byte 2; save the file as UTF-8"),
        (b'{"a": 1, "k": 2, "\\u006b": 2, "b": 1}', 'the key "k" is repeated in one object'),
        (b'{"id": "v", "k": 2, "k": 2}', 'the key "k" is repeated in the object with id "v"'),
        (with_meta(b'[1%s, {"a": 1, "a": 1}]' % (b"0" * 5000)), 'the key "a" is repeated in one object'),
        (gzip.compress(FILE, mtime=0) + b"more", "damaged gzip data: Not a gzipped file (b'mo')"),
    ],
    ids=range(11),
)
def test_a_file_that_is_not_strict_json_is_malformed(data, error):
    assert verify(data).error == error


@pytest.mark.parametrize("damage", [lambda data: data[:-9], lambda data: data[:10] + b"\xff" * 9])
def test_damaged_gzip_is_malformed(damage):
    assert verify(damage(gzip.compress(FILE))).error.startswith("damaged gzip data: ")


def test_an_unreadable_file_is_malformed(tmp_path):
    assert verify(tmp_path / "absent").error == "cannot be read: No such file or directory"
    assert verify(tmp_path).error.startswith("cannot be read: ")
    assert re.fullmatch("cannot be read: .*null.*", verify("a\0b").error)
    assert verify(io.BufferedIOBase()).error == "cannot be read: read"


def test_the_limit_on_size(tmp_path):
    data = FILE + b" " * 2**21
    (tmp_path / "file").write_bytes(data)
    for source in (
        lambda: data,
        lambda: gzip.compress(data),
        lambda: io.BytesIO(data),
        lambda: tmp_path / "file",
    ):
        assert verify(source(), limits=Limits(max_bytes=len(data)))
        assert verify(source(), limits=Limits(max_bytes=len(data) - 1)).error == TOO_LARGE.format(
            len(data) - 1
        )


def test_a_file_past_the_limit_is_never_held(tmp_path):
    limit = 2**25
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(limit + 1)
    for source in (gzip.compress(b" " * 2**20) * 33, tmp_path / "sparse"):
        tracemalloc.start()
        error = verify(source, limits=Limits(max_bytes=limit)).error
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert error == TOO_LARGE.format(limit)
        assert peak < limit // 4


def test_the_limit_on_depth():
    error = "nested more than 100 deep; --max-depth raises the limit"
    assert verify(with_meta(b"[" * 99 + b"]" * 99))
    assert verify(with_meta(b"[" * 100 + b"]" * 100)).error == error
    assert verify(with_meta(b"[" * 100 + b"]" * 100), limits=Limits(max_depth=101))
    assert verify(b'{"a":' * 10**5).error == error
    assert (
        verify(b"[" * 10**6, limits=Limits(max_depth=10**7)).error
        == "nested more deeply than Python can read"
    )


@pytest.mark.parametrize("text", ["[" * 200, '"' + "{" * 200, "\\", '\\"]]]]', "]" * 200])
def test_brackets_in_text_are_not_nesting(text):
    assert verify(encoded({"meta": [text, "", text]} | MOVED), limits=Limits(max_depth=5))
    assert "nested" in verify(encoded({"meta": text} | MOVED), limits=Limits(max_depth=4)).error


def test_numbers_do_not_depend_on_the_interpreters_limit(monkeypatch):
    monkeypatch.setattr(sys, "get_int_max_str_digits", lambda: 0)
    assert verify(FILE)
    assert "--max-digits" in verify(encoded(edited(MOVED, {"k": 100})), limits=Limits(max_digits=2)).error


def test_an_object_is_read_through_its_document():
    def refusing():
        raise ValueError("it is none")

    assert verify(SimpleNamespace(to_dict=lambda: MOVED)) == verify(MOVED)
    assert verify(SimpleNamespace(to_dict=refusing)).error == "it is none"
