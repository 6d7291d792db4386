"""GeoJSON as people have it."""

import json

import numpy as np
import pytest
from gnuradio import multipath as mp
from hypothesis import given
from hypothesis import strategies as st
from propagation.towns import LIGHT, at, box, feature, town, written
from shapely.geometry import Point, Polygon

Scene = mp.propagation.Scene
SQUARE = box(-10, -10, 10, 10)


def height_at(scene, east=0.0, north=0.0):
    """Sounds the roof from above."""
    paths = scene.trace(at(east, north, 300), at(east, north, 299), 1e9, 1, False, rays=2000)
    return (599 - paths.delays[1] * LIGHT) / 2


def test_helsinki_is_read_whole():
    scene = Scene.from_geojson("helsinki")
    assert (scene.buildings, scene.assumed_heights, scene.skipped) == (446, 292, 0)
    assert "OpenStreetMap" in scene.credit


@pytest.mark.parametrize(
    ("tags", "height"),
    [
        ({"height": 12}, 12),
        ({"height": " 12.13 m", "building:levels": "9"}, 12.13),
        ({"Height": "12,5m"}, 12.5),
        ({"height": "40 ft"}, 12.192),
        ({"height": "7'6\""}, 2.286),
        ({"height": "10-12"}, 12),
        ({"height": "tall", "building:levels": "2.5"}, 7.5),
        ({"tags": {"building:levels": "3;4"}}, 12),
        ({"other_tags": '"height"=>"9"'}, 9),
        ({"height": None}, 21),
        ({"height": "-3"}, 21),
        ({"height": float("nan")}, 21),
    ],
)
def test_heights(tags, height):
    scene = town(feature(SQUARE, **tags), default_height=21)
    assert height_at(scene) == pytest.approx(height, abs=1e-6)
    assert scene.assumed_heights == (height == 21)


def test_shapes_and_what_is_not_a_building():
    bow_tie = [at(*p) for p in [(100, 0), (120, 20), (120, 0), (100, 20)]]
    scene = town(
        feature(
            [SQUARE[::-1], box(-2, -2, 2, 2)], [box(30, 0, 40, 10)], kind="MultiPolygon", height=5
        ),
        feature(box(5, 5, 20, 20), height=9),
        feature(bow_tie, height=7),
        feature(*box(60, 0, 70, 10), kind="LineString", building="yes", height=4),
        feature(box(-99, -99, 199, 99), landuse="residential"),
        feature(*at(0, 0), kind="Point"),
        {"type": "Feature", "properties": None, "geometry": None},
    )
    places = [(0, 0), (-5, 5), (35, 5), (7, 7), (102, 10), (118, 10), (110, 2), (65, 5)]
    assert [height_at(scene, *p) for p in places] == pytest.approx(
        [0, 5, 5, 9, 7, 7, 0, 4], abs=1e-6
    )
    assert (scene.buildings, scene.skipped) == (4, 3)


@given(st.integers(0, 10**6))
def test_a_roof_covers_just_its_footprint(seed):
    rng = np.random.default_rng(seed)
    corners = rng.uniform(3, 30, 12) * np.exp(2j * np.pi * np.arange(12) / 12)
    outline = np.column_stack([corners.real, corners.imag])
    scene = town(feature([at(*p) for p in outline], height=6))
    for place in rng.uniform(-20, 20, (6, 2)):
        assert height_at(scene, *place) == pytest.approx(
            6 * Polygon(outline).contains(Point(place)), abs=1e-6
        )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    text = json.dumps(feature(SQUARE, name="Töölö", height=8), ensure_ascii=False)
    (tmp_path / "t.json").write_text(text, encoding)
    with pytest.raises(
        ValueError, match=r"rx is inside a building, feature 1 \(Töölö\), which is 8 m"
    ):
        Scene.from_geojson(tmp_path / "t.json").trace(at(0, 0, 9), at(0, 0, 7))


@pytest.mark.parametrize(
    ("tx", "words"),
    [
        ((48, 11, 5), "swapped"),
        ((35, 139, 5), "swapped"),
        ((12, 48, 5), "within 30 km"),
        ((11, 48), "longitude, latitude, metres"),
        (at(50, 0, -1), "height of tx"),
        (at(90, 0, 2), "apart"),
    ],
)
def test_a_bad_position_is_explained(tx, words):
    with pytest.raises(ValueError, match=words):
        town(feature(SQUARE)).trace(tx, at(90, 0, 2))


@pytest.mark.parametrize(
    ("features", "words"),
    [
        ([feature(SQUARE), feature(box(30e3, 0, 30_010, 10))], "up to 20 km"),
        ([feature([[385e3, 6672e3], [385e3, 6673e3], [386e3, 6672e3]])], "degrees"),
        ([feature([[35, 139], [35.001, 139], [35, 139.001]])], "swapped"),
        ([feature([[1], [2], [3]])], "feature 1"),
        ([feature(SQUARE, itu_material="cheese")], "concrete, brick"),
        ([feature(1, 2, kind="Point")], "none of its features"),
    ],
)
def test_a_bad_scene_is_explained(tmp_path, features, words):
    with pytest.raises(ValueError, match=f"t.json: .*{words}"):
        Scene.from_geojson(written(tmp_path / "t.json", *features))


@pytest.mark.parametrize(
    "text", ["", '{"type": "FeatureCollection", "features": [', "[]", "<osm/>"]
)
def test_what_is_not_geojson_is_refused(tmp_path, text):
    (tmp_path / "t.json").write_text(text)
    with pytest.raises(ValueError, match="GeoJSON"):
        Scene.from_geojson(tmp_path / "t.json")
