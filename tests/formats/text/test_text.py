import pytest

from hfcvrp.formats.text.source import Source, decode
from hfcvrp.model.errors import InputError


def source(data):
    return Source(label="a.csv", name="a", suffix=".csv", path=None, data=data)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id;x\nCafé Noël;1\nGröße €;2\n", "cp1252"),
        ("id;x\nУлица Ленина, дом пять;1\nНевский проспект;2\nСадовая улица;3\n", "cp1251"),
    ],
)
def test_a_code_page_is_detected(text, encoding):
    assert decode(source(text.encode(encoding))) == text


@pytest.mark.parametrize(
    ("page", "cells"),
    [
        ("cp1251", "Уваров"),
        ("cp1251", "ООО «Ромашка»;ул. Ленина 5"),
        ("koi8-r", "Титова;Павлов"),
        ("cp866", "Киселев;Белова"),
        ("cp1253", "Μαυρούδης Σαλταούρας"),
        ("cp1255", "דוד אזולאי;תמר חיים"),
        ("cp1256", "شارع الملك فهد;الرياض"),
        ("cp874", "ถนนสุขุมวิท;เชียงใหม่"),
        ("cp932", "ﾔﾏﾀﾞ ﾀﾛｳ;ｽｽﾞｷ ｲﾁﾛｳ"),
        ("euc-jp", "渡辺 あすか"),
        ("cp949", "최유진"),
        ("cp950", "恒春鎮;蔡建華"),
        ("gbk", "刘静;赖华;太原路h座"),
        ("cp1252", "é;à;€;«Été»"),
    ],
    ids=range(14),
)
@pytest.mark.parametrize("rows", [1, 100])
def test_names_alone_tell_the_code_page(monkeypatch, page, cells, rows):
    monkeypatch.setenv("LC_ALL", "en_GB.UTF-8")
    monkeypatch.setattr("locale.getencoding", lambda: "utf-8")
    text = "".join(f"{cell} {row};1\n" for row in range(rows) for cell in cells.split(";"))
    assert decode(source(text.encode(page))) == text


def test_a_named_encoding_beats_a_guess_but_not_a_mark():
    assert decode(source("Łódź".encode("cp1250")), "cp1250") == "Łódź"
    assert decode(source("Łódź".encode("utf-16")), "cp1250") == "Łódź"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"a\nb\xff", "utf-8", "a.csv, line 2"),
        (b"a", "klingon", "--encoding klingon"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not a text file"),
    ],
)
def test_what_is_not_text_is_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(source(data), encoding)


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="gone: no such file"):
        Source.open(tmp_path / "gone")
    with pytest.raises(InputError, match="folder"):
        Source.open(tmp_path)


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    with pytest.raises(InputError, match=r"a\.csv, line 3"):
        decode(source("Café Noël\nGröße\n".encode() + b"x\xff\n"))
