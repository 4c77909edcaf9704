"""On one road of 12 km, with a point every 30 m."""

import numpy as np
import pytest

from hfcvrp.roads.heights.smoothing import smoothed

ALONG = np.arange(0, 12_001, 30.0)
EDGES = np.column_stack([np.arange(400), np.arange(1, 401)])


def road(ground, borne=None):
    borne = np.zeros(400, bool) if borne is None else borne
    return smoothed(ground, EDGES, np.diff(ALONG), borne, 300.0)


def noise(metres):
    """With bumps about 100 m long, as SRTM has."""
    rough = np.random.default_rng(1).normal(0, metres, 134)
    return np.interp(ALONG, np.linspace(0, 12_000, 134), rough)


def climb(heights):
    return np.diff(heights).clip(0).sum()


def test_noise_on_a_plain_is_hardly_climbed():
    assert climb(noise(3)) > 150
    assert climb(road(noise(3))) < 25


def test_a_valley_side_adds_nothing_to_a_steady_climb():
    ground = 0.05 * ALONG + noise(12)
    assert climb(ground) > 900
    assert climb(road(ground)) == pytest.approx(600, rel=0.04)


def test_a_sharp_pass_keeps_its_height_and_the_flats_beside_it():
    ground = np.maximum(400 - 0.1 * np.abs(ALONG - 6000), 0)
    assert road(ground) == pytest.approx(ground, abs=2.5)


def test_a_void_is_crossed_evenly():
    ground = np.where(np.abs(ALONG - 6000) < 2000, np.nan, 0.02 * ALONG)
    assert road(ground) == pytest.approx(0.02 * ALONG, abs=1)


def test_a_tunnel_is_even_between_its_ends():
    ground = np.where(ALONG < 6000, 100.0, 160.0) + 900 * (np.abs(ALONG - 6000) < 3000)
    slopes = np.diff(road(ground, np.abs(ALONG[1:] - 6015) < 3000))[100:300] / 30
    assert slopes == pytest.approx(0.01, abs=2e-4)


def test_a_road_with_no_height_is_level():
    assert road(np.full(401, np.nan)) == pytest.approx(0)
