import io
import locale
import warnings
import zipfile

import openpyxl
import pytest

import hfcvrp
from hfcvrp.formats.text import workbooks
from hfcvrp.formats.text.rows import HEADER_COLUMNS, read_grids
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError

TOP = [
    ["id", "type", "x", "y", "note"],
    ["D", "depot", 0, 0],
    ["A", None, 3, 4, "ring"],
    ["B", None, 6, 8],
]


@pytest.fixture
def read(cli):
    """The problem, and all that was said of it."""
    fleet = cli.write("fleet.csv", "name,fuel,capacity\nvan,diesel,10\n")

    def read(data):
        (cli.folder / "stops.csv").write_bytes(data)
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            problem = hfcvrp.read(cli.folder / "stops.csv", fleet=fleet)
        return problem, " ".join(str(notice.message) for notice in said)

    return read


@pytest.fixture
def speak(monkeypatch):
    def speak(language, page="utf-8"):
        monkeypatch.setenv("LC_ALL", language)
        monkeypatch.setattr(locale, "getencoding", lambda: page)

    speak("en_GB.UTF-8")
    return speak


def named(names):
    return "id,type,x,y\nD,depot,0,0\n" + "".join(f"{name},,1,1\n" for name in names)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", ["Иванов", "Петров"]),
        ("cp1251", ["ООО РОМАШКА"]),
        ("gbk", ["张伟", "王芳"]),
        ("gbk", ["北京路", "李娜"]),
        ("big5", ["陳大文", "林小明"]),
        ("cp932", ["倉庫", "田中"]),
        ("cp949", ["김민수", "이영희"]),
        ("cp1253", ["Γιώργος"]),
        ("cp1252", ["Größe", "Öl", "½", "£5"]),
    ],
    ids=range(9),
)
def test_a_short_table_is_read_in_its_own_code_page(read, speak, page, names):
    problem, said = read(named(names).encode(page))
    assert list(problem.ids[1:]) == names
    assert f"gives '{names[0]}'" in said


@pytest.mark.parametrize(
    ("setting", "page", "name"),
    [
        (("he_IL.UTF-8",), "cp1255", "מחסן"),
        (("pl_PL.UTF-8",), "cp1250", "Łódź"),
        (("", "cp1250"), "cp1250", "Dvořák"),
        (("zh_CN.UTF-8",), "gbk", "李"),
        (("ru_RU.UTF-8",), "cp1252", "Café"),
        (("zh_CN.UTF-8",), "cp1252", "Müller"),
        (("ru_RU.UTF-8",), "gbk", "北京路"),
    ],
    ids=range(7),
)
def test_the_locales_code_page_wins_where_the_text_could_be_in_it(read, speak, setting, page, name):
    speak(*setting)
    assert read(named([name]).encode(page))[0].ids[1] == name


def xlsx(**cells):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in TOP:
        book.active.append(row)
    book.active.merge_cells("E3:E4")
    for place, value in cells.items():
        book.active[place] = value
    book.save(data)
    return data.getvalue()


def ods(*rows):
    """A number among the rows is a gap of that many."""
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    gap = '<table:table-row table:number-rows-repeated="{}"><table:table-cell/></table:table-row>'
    body = "".join(
        gap.format(row)
        if isinstance(row, int)
        else f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>"
        for row in rows
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="a">{body}</table:table>')
    return data.getvalue()


def grid(data):
    return read_grids(Source(label="a", name="a", suffix="", path=None, data=data))[0]


def test_a_stray_cell_in_the_last_corner_does_not_stop_a_workbook(read):
    problem, _ = read(xlsx(XFD1048576=" "))
    assert (problem.ids, list(problem.columns["note"])) == (("D", "A", "B"), ["", "ring", "ring"])


def test_a_row_far_down_keeps_its_number(read):
    with pytest.raises(InputError, match="row 900000: x 'east'"):
        read(xlsx(A900000="C", C900000="east", D900000=1))


@pytest.mark.parametrize(
    "book", [lambda: xlsx(A900002="z"), lambda: ods("abc", 900_000, "z", 9999)]
)
def test_the_gap_above_a_stray_cell_is_never_laid_out(book):
    from python_calamine import CalamineWorkbook

    packed = workbooks._packed(book())
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(packed.data))
    assert sheet.get_sheet_by_index(0, load_merged_cells=False).height < 10
    *_, (number, cells) = grid(book()).rows()
    assert (number, cells[0]) == (900_002, "z")


def test_very_wide_rows_are_refused_after_a_look_at_a_few_cells(read):
    wide = "".join(",".join(f"{row}.{n}" for n in range(5000)) + "\n" for row in range(20)).encode()
    assert sum(len(cells) for _, cells in grid(wide).top()) == 3 * HEADER_COLUMNS
    with pytest.raises(InputError, match="no header found"):
        read(wide)


def test_a_wide_table_keeps_its_last_column(read):
    gap = "," * HEADER_COLUMNS
    problem, _ = read(f"id,type,x,y{gap},demand\nD,depot,0,0\nA,,1,1{gap},7\n".encode())
    assert problem.demand.tolist() == [0, 7]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("{}", "longer than 131,072"), ('"a\n{}"', "longer than"), ('"a\n{},"b"', "opens a quote")],
)
def test_an_overlong_cell_is_told_from_an_open_quote(read, cell, cause):
    with pytest.raises(InputError, match=f"row 3: a cell .*{cause}"):
        read(named([cell.format("x" * 140_000)]).encode())
