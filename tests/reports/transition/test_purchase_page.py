import re
from html import unescape
from xml.etree import ElementTree

import numpy as np
import pytest
from purchase_days import DIESEL, EV, Searcher, case_of, day, ev_today, two_days, with_noise

from hfcvrp.model.problem import Zone
from hfcvrp.reports.transition import purchase_answer as answer
from hfcvrp.reports.transition.chart import render_purchase


def page_text(case):
    body = render_purchase(".html", case).decode().partition("<body>")[2]
    return " ".join(unescape(re.sub(r"(?s)<style>.*?</style>|<.*?>", " ", body)).split())


def picture_text(case):
    svg = ElementTree.fromstring(render_purchase(".svg", case))
    return " ".join(node.text for node in svg.findall(".//{*}text"))


def test_the_page_opens_with_the_answer_and_splits_the_cost():
    shown = page_text(case_of(two_days()))
    assert shown.startswith("Run 1 ev, for 33,625 over 5 years: 13,875 (2,775 a year) less")
    assert "Payback 3.9 years 21,000 more to buy" in shown
    assert "Price less resale 23,000 10,000 +13,000" in shown
    assert "Driving 8,125 32,500 −24,375" in shown
    assert "hardest day: tue" in shown
    assert "ev 90 1 90%" in shown


@pytest.mark.parametrize("text_of", [page_text, picture_text])
def test_a_cheaper_mix_that_falls_short_is_named_with_its_day_and_cause(text_of):
    shown = text_of(case_of(two_days(), winter=20))
    assert "Keep today's fleet, 1 diesel, for 47,500 over 5 years." in shown
    assert "1 ev would cost 13,875 less, but falls short on 1 day in winter." in shown
    assert "1 parcel on tue: too far for any vehicle" in shown


@pytest.mark.parametrize("text_of", [page_text, picture_text])
def test_with_no_recommendation_the_cause_is_given(text_of):
    ban = Zone(name="centre", inside=np.array([False, True]), ban=True)
    shown = text_of(case_of([day("mon", [45], [DIESEL, EV], zones=[ban])], winter=20))
    assert "No fleet can be recommended: even 1 ev falls short." in shown
    assert "with 20% less range in winter" in shown


def test_a_stopped_study_says_so():
    assert "stopped early" in page_text(case_of(two_days(), Searcher(most=3)))


def test_a_name_stays_text():
    case = case_of(two_days(ev={"name": "<script>$x$"}))
    assert b"<script" not in render_purchase(".html", case)
    assert "Run 1 <script>$x$," in picture_text(case)


def test_an_idle_van_within_the_noise_is_not_said_to_be_beyond_it(monkeypatch):
    with_noise(monkeypatch, 16000)
    case = case_of(two_days(ev={"price": 13000}))
    assert answer.certainty(case).endswith("but for those that only add an idle vehicle.")


def test_the_picture_has_the_saving_the_spares_and_what_payback_leaves_out():
    shown = picture_text(case_of(two_days(), spare=1))
    assert "with 1 ev spare, for 59,125 over 5 years: 3,375 (675 a year) less than" in shown
    assert "It does not count resale" in shown
    assert "Spares" in shown


def test_the_picture_names_a_tie(monkeypatch):
    with_noise(monkeypatch, 14000)
    assert "A tie with today's fleet: keep 1 diesel," in picture_text(case_of(two_days()))


def test_the_winters_days_are_told_apart_from_the_others():
    days = ev_today()
    case = case_of([*days, day("wed", [60], days[0].fleet)], winter=20)
    assert answer.headline(case).endswith("which falls short on 1 day, and 1 more in winter.")


@pytest.mark.parametrize(("from_winter", "shown"), [(False, "(tue)"), (True, "(tue, in winter)")])
def test_a_mix_is_said_to_be_ruled_out_by_winter_only_on_evidence(from_winter, shown):
    mix = {"fleet": "9 ev", "day": "tue", "winter": True, "from_winter": from_winter}
    assert f"9 ev {shown}" in page_text(case_of(two_days()) | {"ruled_out": [mix]})
