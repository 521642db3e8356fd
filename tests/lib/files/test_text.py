import gzip

import pytest

import cesco_lib as cl
from cesco_lib.files import _text

TABLE = b"name,epoch,a,e,i,node,omega,M\nx,2451544.5,2.77,0.08,10.5,80.3,73.6,77.4\n"


def test_the_limit_leaves_room_for_the_whole_catalogue():
    assert _text.MAX_BYTES > 2_000_000 * 204


def test_a_file_past_the_limit_is_not_opened(tmp_path, monkeypatch):
    path = tmp_path / "large"
    path.write_bytes(TABLE)
    monkeypatch.setattr(_text, "MAX_BYTES", len(TABLE))
    assert len(cl.read_bodies(path)) == 1
    monkeypatch.setattr(_text, "MAX_BYTES", len(TABLE) - 1)
    monkeypatch.delattr(_text, "_open_bytes")
    with pytest.raises(ValueError, match="limit"):
        cl.read_bodies(path)


def test_unpacking_stops_at_the_limit(refusal, monkeypatch):
    monkeypatch.setattr(_text, "MAX_BYTES", 2_000_000)
    # The damaged end would be reported if it were reached.
    packed = gzip.compress(TABLE) + gzip.compress(b"\n" * 1_000_000) * 10 + b"damage"
    assert "limit of 2 MB" in refusal(packed)


def test_a_file_edited_in_two_encodings_keeps_its_accents(read):
    last = TABLE.splitlines()[1].replace(b"x", "Ñandú".encode("cp1252"))
    bodies = read(TABLE.replace(b"x", "Ío".encode()) + last)
    assert [body.name for body in bodies] == ["Ío", "Ñandú"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"PK\x03\x04\x14\x00", "Save the sheet as CSV"),
        (gzip.compress(TABLE)[:-9], "gzip file is damaged"),
        (b"\x89PNG\r\n\x1a\n\x81\x8d", "not text"),
        (TABLE.decode().encode("utf-16")[:-1], "not text"),
        (b"<!DOCTYPE html>\n<p>404</p>", "web page"),
        (b"%PDF-1.7\n\x81", "PDF"),
        (rb"{\rtf1\ansi $$SOE}", "RTF"),
        (b"x" * 200_000, "format is not known"),
        (TABLE + b"x" * 200_000, "line 3: the row is unreadable"),
    ],
    ids=range(11),
)
def test_files_that_hold_no_table(refusal, content, cause):
    assert cause in refusal(content)


def test_a_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="nowhere"):
        cl.read_bodies(tmp_path / "nowhere")
