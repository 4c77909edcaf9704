"""Breaks after so many hours, overtime and the factor on speed."""

from math import inf

import pytest
from table_days import STOPS

FLEET = "name,fuel,capacity,shift_start,shift_end,cost_per_hour,{}\nvan,diesel,9,7:00,19:00,18,{}"
LANGUAGES = [
    "speed_factor,break_after_hours,break_after_driving_hours,overtime_after_hours,"
    "overtime_per_hour",
    "Speed multiplier,Driver break after (h),Break after driving (h),Overtime after (h),"
    "Overtime rate (£/h)",
    "Geschwindigkeitsfaktor,Pause nach (Std),Pause nach Lenkzeit (Std),Überstunden ab (Stunden),"
    "Überstunden (€/Std)",
    "Facteur de vitesse,Pause après (heures),Pause après conduite (h),"
    "Heures supplémentaires après (h),Coût heures supplémentaires (€/h)",
    "Factor de velocidad,Descanso después de (horas),Descanso tras conducción (h),"
    "Horas extra después de (h),Coste horas extra (€/hora)",
    "Fattore di velocità,Pausa dopo (ore),Pausa dopo guida (ore),Straordinario dopo (ore),"
    "Costo straordinario (€/ora)",
    "Snelheidsfactor,Pauze na (uur),Pauze na rijtijd (uur),Overuren na (uur),Overuren per uur",
]


def van(desk, headers, cells, **options):
    return desk.read(STOPS, FLEET.format(headers, cells), **options).fleet[0]


@pytest.mark.parametrize("headers", LANGUAGES)
def test_the_hours_are_read_in_each_language(desk, headers):
    kind = van(desk, f"break_min,{headers}", "45,0.8,6,4.5,8,27")
    assert (kind.break_min, kind.break_after_hours, kind.break_after_driving_hours) == (45, 6, 4.5)
    assert (kind.speed_factor, kind.overtime_after_hours, kind.overtime_per_hour) == (0.8, 8, 27)
    assert (kind.cost_per_hour, kind.break_open, kind.break_close) == (18, 0, inf)
    assert not desk.notices


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("break_after_hours", cell) for cell in ('"4,5"', "4:30", "4h30", "270 min", "04:30:00")),
        ("Break after (min)", "270"),
        ("Break after", "4.5"),
        ("Pause alle (Std)", "4.5"),
    ],
)
def test_hours_may_be_written_as_any_length_of_time(desk, header, cell):
    assert van(desk, f"break_min,{header}", f"30,{cell}", strict=True).break_after_hours == 4.5


@pytest.mark.parametrize(
    ("header", "cell"),
    [("speed_factor", "80%"), ("speed_factor", "×0.8"), ("Speed factor (%)", "80")],
)
def test_a_speed_factor_may_be_a_percentage_that_says_so(desk, header, cell):
    assert van(desk, header, cell, strict=True).speed_factor == 0.8


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("speed_factor", "80", "For 80% of the speed, write 0.8"),
        ("speed_factor", "0", "is outside 0.1..5"),
        ("speed_factor", "+20%", "is not a factor"),
        ("speed_factor", "slow", "is not a number"),
        ("break_after_hours", "6", "it needs break_min"),
        ("break_min,break_after_driving_hours", "0,4.5", "it needs break_min"),
        ("break_min,break_after_hours", "30,270", "is over 24 hours"),
        ("break_min,break_after_hours", "30,0", "is under 0.1 hours"),
        ("break_min,Break after", "30,11:30", "is no time of day"),
        ("break_min", "30", "or else break_after_hours"),
        ("overtime_after_hours", "8", "overtime needs overtime_per_hour too"),
        ("overtime_after_hours,overtime_per_hour", ",27", "needs overtime_after_hours too"),
        ("Overtime after,overtime_per_hour", "17:00,27", "is no time of day"),
        ("overtime_after_hours,Overtime rate", "8,1.5", "may be a multiple of the wage"),
        ("overtime_after_hours,overtime_per_hour", "8,150%", "is not a number"),
        ("Overtime", "2", "sounds like a rule"),
    ],
)
def test_what_makes_no_sense_or_lacks_its_partner_changes_nothing(desk, headers, cells, cause):
    plain = van(desk, "", "")
    assert van(desk, headers, cells) == plain
    assert cause in desk.said
    assert "--strict" in desk.refusal(STOPS, FLEET.format(headers, cells), strict=True)


def test_a_row_that_lacks_a_partner_costs_no_other_row_its_rule(desk):
    fleet = (
        "name,fuel,capacity,break_min,break_after_hours,overtime_after_hours,overtime_per_hour\n"
        "whole,diesel,9,30,6,8,27\nhalf,diesel,9,,6,8,\nnone,diesel,9,0,0,,"
    )
    whole, half, none = desk.read(STOPS, fleet).fleet
    assert (whole.break_after_hours, whole.overtime_per_hour) == (6, 27)
    assert (half.break_after_hours, half.overtime_after_hours) == (inf, inf)
    assert not none.counts_spells
    assert "no effect in row 3, since it needs break_min" in desk.said
    assert "row 3: no overtime is paid, since it lacks overtime_per_hour" in desk.said


@pytest.mark.parametrize("window", ["12:00,", "20:00,21:00"])
def test_a_window_that_cannot_be_kept_leaves_the_break_after_hours(desk, window):
    kind = van(desk, "break_min,break_after_hours,break_open,break_close", f"30,6,{window}")
    assert (kind.break_min, kind.break_after_hours, kind.break_close) == (30, 6, inf)
    assert "no break is planned in a window" in desk.said


def test_a_window_and_hours_of_driving_go_together(desk):
    headers = "Break (min),Break after,Break before,Break after driving (h)"
    kind = van(desk, headers, "45,11:30,13:00,4.5", strict=True)
    assert (kind.break_open, kind.break_close) == (690, 780)
    assert (kind.break_after_hours, kind.break_after_driving_hours) == (inf, 4.5)


def test_a_window_at_the_end_of_a_shift_is_idle_only_if_no_day_is_long(desk):
    fleet = "fuel,capacity,shift,break_min,break_window\ndiesel,9,8:00-{},30,8:00-12:00"
    assert desk.read(STOPS, fleet.format("17:00")).fleet[0].break_min == 30
    assert not desk.notices
    desk.read(STOPS, fleet.format("14:00"))
    assert "so no day owes a break in it" in desk.said


def test_overtime_under_the_usual_rate_may_be_meant_as_a_supplement(desk):
    kind = van(desk, "overtime_after_hours,overtime_per_hour", "8,5", strict=True)
    assert kind.overtime_per_hour == 5
    assert "is not added to it" in desk.said
