"""--elevation at the places themselves. With no map, a leg is one even slope between two."""

from math import inf

import numpy as np

from hfcvrp.model.errors import listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags, Floats, on_unit_sphere
from hfcvrp.model.problem import Problem
from hfcvrp.roads.heights.rasters import Rasters, tiles_to_get, uncovered


def feels_hills(kind: VehicleType) -> bool:
    return kind.battery < inf and kind.mass_kg > 0


def feels_speed(kind: VehicleType) -> bool:
    return kind.battery < inf and kind.use_fast is not None


def with_heights(problem: Problem, rasters: Rasters, feedback: Feedback) -> Problem:
    """The files count. Where they have no height, the table's does, or the nearest place's."""
    assert problem.coordinates is not None
    samples = rasters.sample(problem.coordinates)
    placed = ~np.isin(np.arange(problem.size), list(problem.not_found))
    heights = np.where(placed, samples.heights, np.nan)
    if problem.elevation is not None:
        instead = "the table's elevation counts there"
        if np.isfinite(heights).any():
            feedback.notice("the heights of --elevation replace those of the table's elevation")
        elevation = np.where(np.isnan(heights), problem.elevation, heights)
    else:
        level = np.isnan(heights).all()
        instead = "all is taken as level" if level else "the nearest place's height counts there"
        elevation = filled(heights, problem.coordinates)

    def names(nodes: Flags) -> str:
        return listed(problem.ids[node] for node in np.flatnonzero(nodes))

    if (beyond := uncovered(samples) & placed).any():
        feedback.may_be_lost(
            f"--elevation does not cover {names(beyond)}, so {instead}. "
            f"Add {tiles_to_get(problem.coordinates[beyond])}."
        )
    if (void := np.isnan(heights) & placed & ~beyond).any():
        feedback.notice(f"--elevation has a void at {names(void)}, so {instead}")
    return problem.replace(elevation=elevation)


def filled(heights: Floats, positions: Floats) -> Floats:
    """Each nan as the height of the nearest position that has one, or else 0."""
    known = np.isfinite(heights)
    if known.all() or not known.any():
        return np.nan_to_num(heights)
    from scipy.spatial import KDTree

    points = on_unit_sphere(positions)
    return np.where(known, heights, heights[known][KDTree(points[known]).query(points)[1]])
