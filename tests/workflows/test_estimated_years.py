"""Lesser years estimated from the coarse grid, against running every year in full."""

import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from idealised import made_up_record
from quick_waves import CellSea

from cyclowave import ReadOptions, fit_extremes, hazard
from cyclowave.workflows.hazard.blocks import Blocks

pytestmark = pytest.mark.filterwarnings("ignore::cyclowave.CyclowaveWarning")

STUDY = {"sites": "20N,140E", "tracks": made_up_record(years=20, a_year=1.5), "workers": 1}
STUDY |= {"wave_model": CellSea(), "spacing_km": 60, "years": 240}
REGION = STUDY | {"region": "19,21,139,141", "sites": ()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    hazard(**STUDY, out=(out := tmp_path_factory.mktemp("estimated")))
    return out


def test_levels_and_a_fit_to_the_annual_maxima_are_those_of_the_full_run(folder):
    exact, table = hazard(**STUDY, exact_maxima=True), pd.read_csv(folder / "annual_maxima.csv")
    assert exact.storms_estimated == 0 and not exact.annual_max_estimated.any()
    assert table.estimated.sum() > 20 and not table.estimated[:100].any()
    levels = pd.read_csv(folder / "return_levels.csv").hs_m
    np.testing.assert_allclose(levels, exact.hs[:, 0], rtol=0.015)
    fits = [fit_extremes(each).return_level for each in (table.hs_m, exact.annual_max[:, 0])]
    np.testing.assert_allclose(*fits, rtol=0.015)
    run = (table.estimated.values == 0) & (exact.annual_max.values[:, 0] > 1)
    np.testing.assert_allclose(table.hs_m[run], exact.annual_max[run, 0], rtol=0.03)


def test_a_run_with_holes_or_fewer_years_ends_the_same(folder, tmp_path):
    shutil.copytree(folder, holed := tmp_path / "holed")
    for first in (31, 171):
        (holed / "years" / "simulated" / f"{first:06d}.npz").unlink()
    hazard(**STUDY, out=holed)
    hazard(**STUDY | {"years": 125}, out=(grown := tmp_path / "grown"))
    hazard(**STUDY | {"workers": 2}, out=grown)
    for name in ("annual_maxima.csv", "design.csv"):
        assert len({(each / name).read_bytes() for each in (folder, holed, grown)}) == 1


def test_maps_are_those_of_running_all_storms():
    quick, whole = (hazard(**REGION, all_storms=every) for every in (False, True))
    assert whole.storms_estimated == 0 and quick.storms_estimated > 20
    assert quick.storms_run + quick.storms_estimated == whole.storms_run
    xr.testing.assert_allclose(quick.map_hs, whole.map_hs, rtol=0.015)


def test_a_sea_too_narrow_for_the_coarse_grid_is_still_mapped(tmp_path):
    lat, lon = np.arange(18, 22, 0.05), np.arange(138, 142, 0.05)
    heights = np.where(abs(lat[:, None] - 20) < 0.35, -900.0, 50) + 0 * lon
    xr.DataArray(heights, {"lat": lat, "lon": lon}, name="elevation").to_netcdf(tmp_path / "z.nc")
    strait = {"depth": tmp_path / "z.nc", "options": ReadOptions(depth_positive="up")}
    result = hazard(**REGION | {"years": 10, "spacing_km": 37}, **strait)
    assert result.map_hs.max() > 3 and result.storms_estimated == 0


def test_judging_storms_by_their_tracks_saves_runs_and_keeps_the_levels(tmp_path):
    busy = STUDY | {"tracks": made_up_record(years=10, a_year=8), "years": 130}
    runs, results = [], []
    for exact in (False, True):
        results.append(hazard(**busy, exact_maxima=exact, out=(out := tmp_path / str(exact))))
        block = Blocks.of(out, "simulated", range(101, 131)).joined()
        runs.append((np.isfinite(block.column("coarse_m")).sum(), block.weights[:, 0].sum()))
    (few, stood_for), (many, every) = runs
    assert few < 0.75 * many and stood_for == pytest.approx(every, rel=0.2)
    quick, whole = results
    xr.testing.assert_allclose(quick.hs, whole.hs, rtol=0.015)


def test_a_map_made_in_pieces_by_two_workers_is_that_of_one():
    one, two = (hazard(**REGION | {"years": 130, "workers": count}) for count in (1, 2))
    assert one.storms_estimated > 0
    xr.testing.assert_equal(one.map_hs, two.map_hs)
