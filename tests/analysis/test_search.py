"""The searches, on functions whose answers are known."""

import numpy as np
import pytest

from fso_outage.analysis import search

each_method = pytest.mark.parametrize("method", ["chandrupatla", "brent"])


@each_method
def test_a_crossing_is_found_on_either_side_of_the_start(method):
    cubes = np.array([-1000.0, -1e-3, 0.0, 8.0, 1e6])
    found = search.crossing(
        lambda x, rows: x**3 + x - cubes[rows], np.zeros(5), step=0.1, tolerance=1e-10, method=method
    )
    assert found**3 + found == pytest.approx(cubes, abs=1e-5)


@each_method
def test_a_crossing_past_a_limit_is_infinite(method):
    places = np.array([-9.0, 1.0, 9.0])
    found = search.crossing(
        lambda x, rows: x - places[rows], np.zeros(3), step=0.3, tolerance=1e-9, limits=(-2, 2), method=method
    )
    assert found == pytest.approx([-np.inf, 1, np.inf])


def test_a_link_without_both_ends_has_no_root():
    found = search.root(
        lambda x, rows: x - 1, np.array([0, np.nan, 0]), np.array([3, 3, np.nan]), tolerance=1e-9
    )
    assert found == pytest.approx([1, np.nan, np.nan], nan_ok=True)


@each_method
def test_a_minimum_under_the_bound_is_exactly_the_bound(method):
    places = np.array([-3.0, 2.5])
    found = search.minimum(
        lambda x, rows: (x - places[rows]) ** 2, np.ones(2), np.full(2, 6.0), tolerance=1e-5, method=method
    )
    assert found[0] == 1
    assert found[1] == pytest.approx(2.5, abs=1e-4)


@each_method
def test_a_scan_finds_the_lower_of_two_minima(method):
    def cost(x, rows):
        return np.minimum((x - 4) ** 2, (x - 8.3) ** 2 - 1)

    found = search.minimum(cost, np.zeros(1), np.full(1, 9.0), tolerance=1e-5, scan=True, method=method)
    assert found == pytest.approx([8.3], abs=1e-4)


@each_method
def test_a_lean_takes_the_low_end_of_a_flat_cost(method):
    def cost(x, rows):
        return np.maximum(x - 5, 0)

    found = search.minimum(
        cost, np.ones(1), np.full(1, 9.0), tolerance=1e-4, scan=True, lean=1e-5, method=method
    )
    assert found == [1]


def test_the_first_failure_comes_before_a_recovery():
    # Each link fails within one of these ranges.
    low, high = np.array([[2.5, 4.5], [6.5, 99], [-1, 99], [50, 99]]).T

    def margin(x, rows):
        return np.where((x > low[rows]) & (x < high[rows]), -1.0, 1.0)

    failure = search.first_failure(
        margin, np.zeros(4), np.full(4, 9.5), lambda x, rows: search.Stride(1, True)
    )
    assert failure.last_passed == pytest.approx([2, 6, np.nan, 9.5], nan_ok=True)
    assert failure.first_failed == pytest.approx([3, 7, 0, np.nan], nan_ok=True)
    assert failure.recovers.tolist() == [True, False, False, False]


def test_a_link_that_cannot_recover_is_not_followed_past_its_failure():
    tried = []

    def margin(x):
        tried.append(x)
        return 1.5 - x

    search.first_failure(
        search.for_one_link(margin), np.zeros(1), np.full(1, 9), lambda x, rows: search.Stride(1)
    )
    assert tried == [0, 1, 2]
