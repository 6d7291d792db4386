import numpy as np
import pytest
from gnuradio import multipath as mp
from propagation.towns import LIGHT, decibels, free_field, fresnel
from scipy import special
from support import assert_one_clear_line, error_db, gr_multipath, make_tag, run_block

P = mp.propagation


def exact(v):
    sine, cosine = special.fresnel(v)
    return (1 + 1j) / 2 * ((0.5 - cosine) - 1j * (0.5 - sine))


def test_the_published_losses_and_the_fresnel_integral():
    losses = P.knife_edge_loss_db([-1, 0, 1, 2.4, 5])
    assert losses == pytest.approx([-1.00, 6.02, 13.86, 20.62, 26.94], abs=0.005)
    v = np.linspace(-20, 20, 401)
    assert P.knife_edge_field(v) == pytest.approx(exact(v), abs=1e-12)


def test_lees_pieces():
    fields = [1, 0.81, 0.5, 0.5 * np.exp(-0.95), 0.4 - np.sqrt(0.1184 - 0.18**2), 0.045]
    assert P.knife_edge_loss_db([-3, -0.5, 0, 1, 2, 5], "lee") == pytest.approx(-decibels(fields))
    assert P.knife_edge_loss_db(0, "lee") == pytest.approx(6.02, abs=0.005)


def test_the_parameter_from_geometry():
    assert P.fresnel_parameter(25, 1000, 1000, 3 * LIGHT) == pytest.approx(2.7386, abs=1e-4)
    with pytest.raises(ValueError, match="d1.*metres"):
        P.fresnel_parameter(25, 0, 1000, 1e9)


def test_deygout_on_two_hills_worked_by_hand():
    distances, heights = [0, 1000, 2000, 3000, 5000], [0, 40, 0, 80, 0]
    found = P.deygout(distances, heights, 10, 10, LIGHT)
    main, side = 70 * np.sqrt(2 * 5000 / (3000 * 2000)), (30 - 70 / 3) * np.sqrt(2 * 3000 / 2e6)
    assert found.edges == [3, 1] and found.v == pytest.approx([main, side])
    assert found.loss_db == pytest.approx(-decibels(exact(main) * exact(side)))
    assert P.deygout(distances, np.zeros(5), 200, 200, LIGHT).loss_db == 0


def test_one_hill_is_one_edge_however_finely_it_is_sampled():
    x = np.linspace(0, 4000, 801)
    found = P.deygout(x, np.interp(x, [1500, 2000, 2500], [0, 90, 0]), 30, 30, LIGHT)
    assert found.loss_db == pytest.approx(-decibels(exact(60 * np.sqrt(2 / 1000))))


def test_the_earths_bulge():
    found = P.deygout([0, 25e3, 50e3], [0, 0, 0], 36.79, 36.79, 1e9, earth_factor=4 / 3)
    assert found.loss_db == pytest.approx(6.02, abs=0.01)


def test_free_space_and_two_rays():
    assert P.free_space_loss_db(100, 2.4e9) == pytest.approx(80.05, abs=0.005)
    assert P.two_ray_loss_db(1e5, 10, 2, 1e9, None) == pytest.approx(decibels(1e10 / 20), abs=0.01)
    long = np.hypot(100, 20)
    total = free_field(100, 2.4e9) + fresnel(20 / long, 2.4e9, True) * free_field(long, 2.4e9)
    assert P.two_ray_loss_db(100, 10, 10, 2.4e9) == pytest.approx(-decibels(total), abs=1e-3)


def test_the_block_applies_loss_and_phase_and_moves_without_a_click():
    block = mp.knife_edge(25, 1000, 1000, 3 * LIGHT)
    (sink,) = run_block(block, np.ones(5000), 1, [[make_tag(2000, "channel", {"height": 0})]])
    y = np.array(sink.data())
    assert error_db(y[:2000], np.full(2000, exact(25 * np.sqrt(0.012)))) < -100
    assert y[3000:] == pytest.approx(0.5, abs=1e-6) and np.abs(np.diff(y)).max() < 1e-3
    with pytest.raises(ValueError, match="d2"):
        block.set_d2(-1)
    block.set_height(-25)
    assert block.loss_db == pytest.approx(-decibels(exact(-25 * np.sqrt(0.012))))


@pytest.mark.parametrize(
    "geometry",
    ["--height 0 --d1 1k --d2 2k", "--distances 0,1k,3k --heights 0,10,0 --rx-height 10"],
)
def test_the_command(tmp_path, geometry):
    result = gr_multipath(
        "edge", "--frequency", "1G", *geometry.split(), "--plot", tmp_path / "e.png"
    )
    assert "6.02 dB by diffraction" in result.stdout and (tmp_path / "e.png").stat().st_size
    assert_one_clear_line(gr_multipath("edge", "--frequency", "1G", "--d1", 3), "--height")
