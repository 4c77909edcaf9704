"""A matrix that is written and read a row at a time. Small limits stand in for large files."""

import random
from math import inf

import numpy as np
import pytest

from hfcvrp.formats import detection
from hfcvrp.formats.files import write_whole
from hfcvrp.formats.matrices import reader
from hfcvrp.formats.matrices.decimals import comma_cells
from hfcvrp.formats.matrices.writer import matrix_lines
from hfcvrp.formats.text import source
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback


@pytest.fixture
def _every_file_is_too_large(monkeypatch):
    monkeypatch.setattr(reader, "_STREAMED_FROM", 0)
    monkeypatch.setattr(detection, "_LARGE", 0)
    for module in (reader, source):
        monkeypatch.setattr(module, "MAX_FILE_BYTES", 1)


def test_short_numbers_are_spelt_short():
    values = np.array([0, 10, 0.01, 1.2345, inf, 10000.5, 0.3, 0.0005, 2e9, 9999999.25])
    assert (
        comma_cells(values) == b"0.0,10.0,0.01,1.2345,,10000.5,0.3,0.0005,2000000000.0,9999999.25"
    )


def test_every_number_reads_back_to_the_last_bit():
    rng = np.random.default_rng(1)
    powers = 10.0 ** np.arange(-4, 10)
    values = np.concatenate([
        10 ** rng.uniform(-5, 15, 50_000), rng.integers(0, 10**6, 20_000) / 10 / 60,
        rng.integers(0, 10**7, 20_000) / 10_000, [5e-324, 2.2250738585072014e-308],
        powers, np.nextafter(powers, 0), np.nextafter(powers, inf),
        np.nextafter(np.arange(1.0, 3000), 0),
    ])  # fmt: skip
    assert list(map(float, comma_cells(values).split(b","))) == values.tolist()


@pytest.mark.usefixtures("_every_file_is_too_large")
def test_a_saved_matrix_of_any_size_is_read_back_in_any_order(tmp_path):
    ids = ["Yard", "007", "7", 'a "b", c', "two\nlines", "=1+1", "-5", "'x", "Müller; Sohn"]
    matrix = np.random.default_rng(2).uniform(0, 50, (9, 9))
    matrix[1, :4] = matrix[2, 6:] = inf
    np.fill_diagonal(matrix, 0)
    write_whole(path := tmp_path / "km.csv", matrix_lines(ids, matrix))
    for nodes in (list(range(9)), [8, 2, 4, 1]):
        read = reader.read_matrix(path, [ids[node] for node in nodes], "distance", Feedback())
        assert read.tolist() == matrix[np.ix_(nodes, nodes)].tolist()
    assert detection.instances_in(tmp_path) == []


@pytest.mark.usefixtures("_every_file_is_too_large")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",D,A,B\nD,0,1,2\nA,1,0,far\nB,1,2,0", "row 3: a cell is not a bare number"),
        (",D,A,B\nD,0,1,2\nA,1,0,-2\nB,1,2,0", "row 3: a cell is outside 0"),
        (",D,A,B\nD,0,1,2\nA,1,0,2\nB,1,2", "row 4: 3 cells, but the header has 4"),
        (",D,A,C\nD,0,1,2\nA,1,0,2\nC,1,2,0", "the matrix has no column for B"),
        (";D;A;B\nD;0;1;2\nA;1;0;2\nB;1;2;0", "must be as --save-matrix writes it"),
    ],
)
def test_a_fault_in_a_large_matrix_is_named(tmp_path, text, message):
    (path := tmp_path / "km.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        reader.read_matrix(path, "DAB", "distance", Feedback())


def test_a_streamed_matrix_reads_as_a_whole_one_does(tmp_path, monkeypatch):
    def read(text):
        (path := tmp_path / "km.csv").write_text(text, newline="")
        said = []
        try:
            return reader.read_matrix(path, "123", "distance", Feedback(said.append)).tolist(), said
        except InputError as error:
            return str(error)

    draw = random.Random(1)
    cells = [
        "7",
        "1.250",
        ".5",
        "",
        "",
        "1e3",
        "3e9",
        "+2",
        "-1",
        "-",
        "1e999",
        '"1,5"',
        " 4",
        "nan",
    ]
    texts = []
    for _ in range(300):
        some, ids = (
            draw.sample(cells, 3),
            draw.sample(["1", "02", "3", "4"], draw.choice([3, 4, 4])),
        )
        rows = [[draw.choice(["", "miles", "m", "id"]), *ids]]
        rows += [[name, *draw.choices(some, k=len(ids))] for name in draw.sample(ids, len(ids))]
        if draw.random() < 0.1:  # as pandas numbers the rows
            rows = [[str(number or ""), *row] for number, row in enumerate(rows)]
        texts.append(draw.choice(["\n", "\r\n", "\r", "\n\n"]).join(map(",".join, rows)))
    whole = list(map(read, texts))
    monkeypatch.setattr(reader, "_STREAMED_FROM", 0)
    assert list(map(read, texts)) == whole


def test_a_matrix_that_fails_half_way_leaves_the_older_file(tmp_path):
    def rows():
        yield np.zeros(2)
        raise KeyboardInterrupt

    (path := tmp_path / "km.csv").write_text("older")
    with pytest.raises(KeyboardInterrupt):
        write_whole(path, matrix_lines("DA", rows()))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["older"]
