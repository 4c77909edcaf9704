from math import inf

import numpy as np
import pytest
from table_days import workbook

from hfcvrp.formats.matrices.reader import read_matrix
from hfcvrp.formats.matrices.writer import matrix_lines
from hfcvrp.model.feedback import Feedback

IDS = "id,type\nD,depot\n007,\nB,\n"
KM = [[0, 1.5, 2], [3, 0, inf], [5, 6, 0]]
BATTERY = "fuel,capacity,battery_kwh\nev,5,50"


@pytest.mark.parametrize(
    "matrix",
    [
        ",D,007,B\nD,0,1.5,2\n007,3,0,\nB,5,6,0",
        "from/to,B,other,D,007\n007,,9,3,\nother,9,0,9,9\nB,,9,5,6\nD,2,9,,1.5",
        "Roads;;;\n\n;D;7;b\nD;0;1,5;2\n7;3;0;-\nb;5;6;0",
        "D,007,B\nD,0,1.5,2\n007,3,0,Inf\nB,5,6,0",
        "D,007,B,from\n0,1.5,2,D\n3,0,,007\n5,6,0,B",
        "metres,D,007,B\nD,0,1500,2000\n007,3000,0,\nB,5000,6000,0",
        workbook(
            Sheet=[
                [None, None, "D", 7, "B"],
                [None, "D", 0, 1.5, 2],
                [None, 7, 3, 0, None],
                [None, "B", 5, 6, 0],
            ]
        ),
    ],
    ids=["plain", "any order", "european", "no corner", "ids last", "unit", "workbook"],
)
def test_cells_match_by_id_with_row_as_from_and_empty_as_no_road(desk, matrix):
    assert desk.read(IDS, matrix=matrix).distances.tolist() == KM


def test_numeric_ids_are_not_confused_with_distances(desk):
    matrix = ",0,1\n0,0,2\n1,1,0\n"
    assert desk.read("id,type\n1,depot\n0,", matrix=matrix).distances.tolist() == [[0, 1], [2, 0]]


def test_missing_and_repeated_ids_are_named(desk):
    message = desk.refusal(IDS, matrix=",D,007\nD,0,1\n007,1,0\nD,0,1\nB,1,1")
    assert "row 1: the matrix has no column for B" in message
    assert "row 4: 'D' heads a second row" in message


def test_all_bad_cells_are_listed_at_once(desk):
    message = desk.refusal(IDS, matrix=",D,007,B\nD,0,far,-1\n007,1e999,0,1\nB,5,6")
    assert "row 2: from D to 007, 'far' is not a number" in message
    assert "row 2: from D to B, '-1' is negative" in message
    assert "row 3: from 007 to D, '1e999' is above" in message
    assert "row 4: 3 cells, but the header has 4" in message


def test_negative_energy_counts_as_zero_with_a_notice(desk):
    problem = desk.read(fleet=BATTERY, energy_matrix=",D,A,B\nD,0,2,3\nA,-0.5,0,1\nB,1,1,0")
    assert problem.energy.tolist() == [[0, 2, 3], [0, 0, 1], [1, 1, 0]]
    assert "a negative cell counts as 0: A to D" in desk.said


def test_an_energy_matrix_needs_a_battery(desk):
    assert "needs a vehicle with battery_kwh" in desk.refusal(energy_matrix=",D\nD,0")


def test_times_are_minutes(desk):
    problem = desk.read(time_matrix=",D,A,B\nD,0,2,0:03\nA,1:30:00,0,90 s\nB,1,1,0")
    assert problem.times.tolist() == [[0, 2, 3], [90, 0, 1.5], [1, 1, 0]]


def test_half_a_matrix_gets_a_notice(desk):
    desk.read(matrix=",D,A,B\nD,0,1,2\nA,,0,1\nB,,,0")
    assert "fill in both halves" in desk.said


def test_a_saved_matrix_reads_back_exactly(tmp_path):
    ids = ["007", "7", "=1+1", 'a,"b"', "Café", "x;=y", "-3", "'tis"]
    matrix = np.random.default_rng(1).uniform(0, 9, (8, 8))
    matrix[0, 1:3] = inf, 1.234
    np.fill_diagonal(matrix, 0)
    path = tmp_path / "saved.csv"
    path.write_bytes(b"".join(matrix_lines(ids, matrix)))
    assert b",=1+1" not in path.read_bytes()
    assert read_matrix(path, ids, "distance", Feedback()).tolist() == matrix.tolist()
