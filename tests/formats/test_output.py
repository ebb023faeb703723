import gzip
import os
import threading

import pytest

from vchc_ref import InputError
from vchc_ref.formats.output import write_atomically


@pytest.mark.parametrize("fault", [KeyboardInterrupt, MemoryError])
def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path, fault):
    def chunks():
        yield b"half"
        raise fault

    (path := tmp_path / "cert.json").write_bytes(b"old")
    with pytest.raises(fault):
        write_atomically(path, chunks())
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("cert.json", b"old")]


def test_compressed_bytes_depend_on_the_content_alone(tmp_path):
    for name in ("a.gz", "b.json.GZ"):
        write_atomically(tmp_path / name, [b"one", b"two"])
    packed = (tmp_path / "a.gz").read_bytes()
    assert packed == (tmp_path / "b.json.GZ").read_bytes()
    assert (gzip.decompress(packed), packed[4:8]) == (b"onetwo", bytes(4))


def test_a_link_and_the_permissions_survive(tmp_path):
    (real := tmp_path / "real").write_bytes(b"old")
    real.chmod(0o600)
    (link := tmp_path / "link").symlink_to(real)
    write_atomically(link, [b"new"])
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o600)


def test_a_named_pipe_is_written_to_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=write_atomically, args=(pipe, [b"through"]))
    writer.start()
    assert pipe.read_bytes() == b"through"
    writer.join()
    assert pipe.is_fifo()


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot write .*nowhere.*No such file"):
        write_atomically(tmp_path / "nowhere" / "cert.json", [])
