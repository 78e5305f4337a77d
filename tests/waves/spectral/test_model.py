import gc
import os
import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from idealised import SteadyWind, basin, straight_storm

from cyclowave.core.errors import InputError
from cyclowave.core.places import Region
from cyclowave.ocean.seabed import Seabed
from cyclowave.waves.protocol import SITE_REFINE_KM, WaveRequest
from cyclowave.waves.ross import ross_sea
from cyclowave.waves.spectral import entry
from cyclowave.waves.spectral.model import SpectralModel
from cyclowave.waves.spectral.physics import Physics
from cyclowave.waves.spectral.tiling import Tiling
from cyclowave.wind.holland import HollandWind
from cyclowave.workflows.hazard.study import SITE_SPACING_KM

OCEAN = Seabed(uniform_depth_m=4000)
REGION = Region(17, 29, 127, 139)
REQUEST = WaveRequest(start_h=5000, end_h=5030)

# A size of its own, since the usual size differs from basin to basin.
sized_storm = partial(straight_storm, rmw_km=35, gale_radius_km=220)


def run(track, region=REGION, spacing_km=40, model=None, request=REQUEST):
    wind = HollandWind(over_land=False).field(track)
    return (model or SpectralModel()).run(wind, OCEAN.grid(region, spacing_km), request)


@pytest.fixture(scope="module")
def northern():
    return run(sized_storm())


def test_a_mirrored_storm_gives_mirrored_waves():
    north = run(sized_storm(), Region(17, 29, 127, 139)).peak
    south = run(sized_storm(lat=-20, north=-1), Region(-29, -17, 127, 139)).peak
    np.testing.assert_allclose(south.hs_m[::-1], north.hs_m, rtol=1e-3)
    high = north.hs_m > 6
    turn = (south.dir_deg[::-1] + north.dir_deg)[high] % 360
    assert np.median(np.abs(turn - 180)) < 0.01


@pytest.mark.parametrize("shift", [46.0, -314.0, -135.0])
def test_a_study_moved_in_longitude_gives_the_same_waves(northern, shift):
    region = Region(17, 29, 127 + shift, 139 + shift)
    moved = run(sized_storm(lon=135 + shift), region)
    np.testing.assert_allclose(moved.peak.hs_m, northern.peak.hs_m, rtol=1e-3)


def test_the_highest_sea_is_right_of_a_northern_track():
    peak = run(sized_storm(lon=133, east=0)).peak.hs_m
    assert np.unravel_index(peak.argmax(), peak.shape)[1] > (peak.shape[1] - 1) / 2


def test_threads_do_not_change_the_result(monkeypatch):
    monkeypatch.setattr("cyclowave.waves.spectral.model._CELLS_A_THREAD", 1)
    monkeypatch.setattr("cyclowave.waves.spectral.weather._WINDS_AT_ONCE", 1)
    request = replace(REQUEST, end_h=5010, sites=((21.0, 134.0),), field_every_h=2)
    one, three = (
        run(sized_storm(), spacing_km=30, request=replace(request, threads=n)) for n in (1, 3)
    )
    for name in ("peak", "sites", "fields"):
        np.testing.assert_array_equal(getattr(one, name).hs_m, getattr(three, name).hs_m)


@pytest.mark.parametrize(
    "site", [(28.5, 125.0), (24.0, 119.5), (33.0, 124.0)], ids=["open", "in a lee", "far off"]
)
def test_a_run_without_maps_keeps_the_peak_at_its_site(site):
    grid = Seabed().grid(Region.around(*site, 600), SITE_SPACING_KM)
    wind = HollandWind().field(sized_storm(lat=20, lon=126))
    request = replace(REQUEST, end_h=5054, sites=(site,), refine_km=SITE_REFINE_KM)
    whole, own = (
        SpectralModel().run(wind, grid, replace(request, maps=on)) for on in (True, False)
    )
    assert whole.sites.hs_m.max() > 1
    assert own.sites.hs_m.max() == pytest.approx(whole.sites.hs_m.max(), rel=0.015)
    np.testing.assert_allclose(own.sites.hs_m, whole.sites.hs_m, atol=0.05 * whole.sites.hs_m.max())
    assert np.isnan(own.peak.hs_m).all()


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="threads are not kept to cores")
def test_the_caller_gets_its_cores_back_even_from_a_run_that_fails():
    def stop(_):
        raise KeyboardInterrupt

    before = os.sched_getaffinity(0)
    with pytest.raises(KeyboardInterrupt):
        run(sized_storm(), spacing_km=30, request=replace(REQUEST, threads=2, progress=stop))
    assert os.sched_getaffinity(0) == before


def test_a_grid_that_has_been_run_on_can_be_sent_to_another_process():
    grid, request = basin(8, 8, 2e4), WaveRequest(start_h=0, end_h=6)
    here = SpectralModel().run(SteadyWind(20), grid, request).peak.hs_m
    sent = pickle.loads(pickle.dumps(grid))
    for _, tiles, _ in grid.derived.values():
        tiles.speed[:] = 0  # the copy must not read the first one's memory
    np.testing.assert_array_equal(
        SpectralModel().run(SteadyWind(20), sent, request).peak.hs_m, here
    )


def test_a_run_leaves_no_patch_for_the_garbage_collector():
    def tilings():
        return sum(isinstance(each, Tiling) for each in gc.get_objects())

    gc.disable()
    try:
        before = tilings()
        run(sized_storm(rmw_km=20), spacing_km=40)
        assert tilings() - before <= 1  # the main grid's
    finally:
        gc.enable()


def test_fields_are_whole_even_if_no_maps_are_asked_for(northern):
    result = run(sized_storm(), request=replace(REQUEST, maps=False, field_every_h=30))
    np.testing.assert_allclose(result.peak.hs_m, northern.peak.hs_m, atol=0.1)


def test_halving_the_step_hardly_moves_the_peak(northern):
    halved = run(sized_storm(), model=SpectralModel(step_s=900))
    assert halved.peak.hs_m.max() == pytest.approx(northern.peak.hs_m.max(), rel=0.02)


def test_an_eyewall_smaller_than_a_cell_does_not_make_the_peak_jump():
    def peak_m(lon):
        """The ridge of highest seas is narrower than a cell, so sites must find it."""
        request = replace(REQUEST, sites=tuple((23.0, lon + east) for east in (0, 0.1, 0.2, 0.3)))
        storm = sized_storm(lon=lon, east=0, rmw_km=20)
        return run(storm, spacing_km=SITE_SPACING_KM, request=request).sites.hs_m.max()

    on_line, between = peak_m(133), peak_m(133.147)
    assert between == pytest.approx(on_line, rel=0.03)


def test_fetch_limited_growth_lies_among_the_peers():
    # At 20 m/s and 80 km, SWAN and WAVEWATCH III give 3.9 to 5.5 m and 8.0 to 8.9 s.
    request = WaveRequest(start_h=0, end_h=24, sites=((3e5, 7e4),))
    waves = SpectralModel().run(SteadyWind(20), basin(61, 16, 1e4), request).sites
    assert 3.9 < waves.hs_m[-1, 0] < 5.5
    assert 8.0 < waves.tp_s[-1, 0] < 8.9
    assert waves.dir_deg[-1, 0] == pytest.approx(270, abs=0.5)


@pytest.mark.parametrize("depth", [2.0, 10.0, 1000.0])
@pytest.mark.parametrize("spacing", [1e3, 4e4])
def test_it_is_stable_at_90_metres_a_second(depth, spacing):
    grid, middle = basin(8, 8, spacing, depth), 4 * spacing
    request = WaveRequest(start_h=0, end_h=24 if spacing > 1e3 else 4, sites=((middle, middle),))
    result = SpectralModel().run(SteadyWind(70, 56.5), grid, request)
    assert 0.3 < result.peak.hs_m.min() <= result.peak.hs_m.max() < min(0.73 * depth, 35)
    late = result.sites.hs_m[-8:, 0]
    assert np.ptp(late) < 0.02 * late.mean()


def test_a_calm_raises_nothing():
    result = SpectralModel().run(
        SteadyWind(0), basin(5, 5, 1e4), WaveRequest(start_h=0, end_h=3, sites=((0, 0),))
    )
    assert (result.peak.hs_m == 0).all()
    assert np.isnan(result.sites.tp_s).all()


def test_inflow_brings_a_small_region_nearer_the_answer_of_a_large_one():
    request, small = replace(REQUEST, sites=((23.0, 135.0),)), Region(22, 24, 134, 136)
    truth = run(sized_storm(), request=request).sites.hs_m.max()
    with_inflow, without = (
        run(
            sized_storm(), small, model=SpectralModel(boundary_inflow=on), request=request
        ).sites.hs_m.max()
        for on in (True, False)
    )
    assert without < with_inflow
    assert abs(with_inflow - truth) < abs(without - truth)


def test_a_nest_in_open_water_agrees_with_its_parent():
    grid, wind = OCEAN.grid(REGION, 40), HollandWind().field(sized_storm())
    nested = replace(grid, nests=(OCEAN.grid(Region.around(24, 135, 100), 10),))
    request = replace(REQUEST, sites=((24.0, 135.0),))
    plain, fine = (SpectralModel().run(wind, each, request).sites.hs_m for each in (grid, nested))
    assert not np.array_equal(plain, fine)
    assert fine.max() == pytest.approx(plain.max(), rel=0.05)


def test_sites_and_fields_describe_the_same_sea():
    grid = OCEAN.grid(REGION, 40)
    result = run(
        sized_storm(),
        request=replace(REQUEST, sites=((grid.y[20], grid.x[18]),), field_every_h=7),
    )
    assert result.field_hours[[0, 1, -1]].tolist() == [5000, 5007, 5030]
    for name in ("hs_m", "tp_s", "dir_deg"):
        assert getattr(result.sites, name)[-1, 0] == pytest.approx(
            getattr(result.fields, name)[-1, 20, 18], rel=2e-3
        )


def test_ross_gives_the_published_sea():
    assert ross_sea(35, 28) == pytest.approx((8.20, 10.73), abs=0.01)


def test_the_cache_watches_every_file_of_compiled_code():
    folder = entry.Path(entry.__file__).parent
    texts = {path.stem: path.read_text() for path in folder.glob("*.py")}
    compiled = {name for name, text in texts.items() if "@kernel" in text or "@Entry" in text}
    assert compiled <= set(entry.COMPILED_FILES)


@pytest.mark.parametrize("settings", [{"directions": 19}, {"frequencies": 5}, {"step_s": 0}])
def test_impossible_settings_are_refused(settings):
    with pytest.raises(InputError, match="must be"):
        SpectralModel(**settings)
    with pytest.raises(InputError, match="breaker_index"):
        Physics(breaker_index=float("nan"))
