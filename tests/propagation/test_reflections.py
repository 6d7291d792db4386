"""Specular paths, against images worked out by hand and against another tracer."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import multipath as mp
from hypothesis import given, settings
from hypothesis import strategies as st
from propagation.towns import LIGHT, at, box, decibels, feature, free_field, fresnel, town

LINKS = json.loads(Path(__file__).with_name("helsinki_links.json").read_text())["links"]


@pytest.fixture(scope="module")
def helsinki():
    return mp.propagation.Scene.from_geojson(mp.propagation.HELSINKI)


@pytest.mark.parametrize("rays", [10**4, 10**6])
@pytest.mark.parametrize("depth", [1, 2, 3])
@pytest.mark.parametrize("way", [1, -1])
def test_flat_ground_has_exactly_two_paths(rays, depth, way):
    paths = town().trace(*[at(0, 0, 10), at(60, 80, 10)][::way], 2.4e9, depth, rays=rays)
    assert 1e9 * paths.delays == pytest.approx([333.56, 340.17], abs=0.005)
    assert paths.gains_db[0] == pytest.approx(-80.05, abs=0.005)
    assert paths.interactions == [(), ("ground",)]


@pytest.mark.parametrize("polarization", ["vertical", "horizontal"])
def test_gains_and_angles_over_flat_ground(polarization):
    paths = town().trace(at(0, 0, 10), at(100, 0, 2), 2.4e9, polarization=polarization)
    short, long = np.hypot(100, 8), np.hypot(100, 12)
    reflection = fresnel(12 / long, 2.4e9, polarization == "vertical")
    expected = [free_field(short, 2.4e9), reflection * free_field(long, 2.4e9)]
    assert paths.gains == pytest.approx(expected, rel=1e-4)
    down, steeper = np.degrees(np.arctan([0.08, 0.12]))
    assert paths.departures == pytest.approx(np.array([[90, -down], [90, -steeper]]), abs=1e-3)
    assert paths.arrivals == pytest.approx(np.array([[270, down], [270, -steeper]]), abs=1e-3)


@pytest.mark.parametrize(("tx", "rx"), [((4, 6), (13, 6)), ((10, 5), (10, 5))])
@pytest.mark.parametrize("untidy", [False, True])
def test_a_street_canyon_has_its_images_once_each(tx, rx, untidy):
    """In the second case, rays meet the wall and the ground, and a joint, at the same point."""
    north = [box(-200, 20, 50, 40), box(50, 20, 300, 40), box(0, 20, 80, 30)]
    walls = [box(-200, -20, 300, 0), *(north if untidy else [box(-200, 20, 300, 40)])]
    scene = town(*(feature(wall, height=30) for wall in walls))
    paths = scene.trace(at(0, *tx), at(100, *rx), 3.5e9, 3, diffraction=False)
    expected = []
    for order in range(-3, 4):
        across = 20 * order + (20 - tx[0] if order % 2 else tx[0]) - rx[0]
        level = np.hypot(100, across)
        gain = fresnel(abs(across) / level, 3.5e9, False) ** abs(order) * free_field(level, 3.5e9)
        expected += [(level, gain), (np.hypot(level, tx[1] + rx[1]), None)][: 1 + (abs(order) < 3)]
    expected.sort(key=lambda pair: pair[0])
    assert paths.delays * LIGHT == pytest.approx([length for length, _ in expected], abs=1e-4)
    for found, (_, gain) in zip(paths.gains, expected, strict=True):
        assert gain is None or found == pytest.approx(gain, rel=0.01)


def test_a_roof_reflects_and_its_courtyard_does_not():
    scene = town(feature(box(-30, -30, 30, 30), box(-5, -5, 5, 5), height=10, itu_material="metal"))
    paths = scene.trace(at(-40, 15, 20), at(40, 15, 20), diffraction=False)
    assert paths.interactions == [(), ("roof",)]
    assert paths.gains_db[1] == pytest.approx(
        decibels(free_field(np.hypot(80, 20), 3.5e9)), abs=0.02
    )
    assert scene.trace(at(-40, 0, 20), at(40, 0, 20), 3.5e9, 1, False).interactions == [()]
    inside = scene.trace(at(-2, 1, 5), at(3, 0, 5), 3.5e9, 1, False)
    assert sorted(inside.interactions) == [(), ("ground",), *[("wall",)] * 4]


@pytest.mark.parametrize("link", LINKS)
def test_helsinki_has_the_reference_paths_and_no_others(helsinki, link):
    paths = helsinki.trace(link["tx"], link["rx"], 3.5e9, 3, diffraction=False)
    assert 1e9 * paths.delays == pytest.approx(link["delays_ns"], abs=0.3)
    assert paths.gains_db == pytest.approx(link["gains_db"], abs=0.5)


@settings(max_examples=8)
@given(st.sampled_from(LINKS), st.sampled_from(LINKS), st.integers(2, 40), st.booleans())
def test_swapping_the_ends_changes_nothing(helsinki, first, second, height, diffraction):
    ends = (*first["tx"][:2], height), second["rx"]
    there, back = (
        helsinki.trace(*ends[::way], diffraction=diffraction, rays=10**5) for way in (1, -1)
    )
    assert back.delays == pytest.approx(there.delays, abs=1e-13)
    assert np.abs(back.gains - there.gains).sum() <= 1e-4 * np.abs(there.gains).sum()


def test_the_number_of_cores_changes_nothing(helsinki):
    one, three = (helsinki.trace(LINKS[0]["tx"], LINKS[0]["rx"], workers=n) for n in (1, 3))
    assert np.array_equal(one.gains, three.gains)
