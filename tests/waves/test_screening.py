"""Skipping storms, against running them all with the spectral model."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from idealised import made_up_record, straight_storm

from cyclowave import HollandWind, ReadOptions, Region, SpectralModel, Track, hazard
from cyclowave.ocean.seabed import Seabed
from cyclowave.waves.screening import RoughPeak, Screen, run_storm

pytestmark = pytest.mark.filterwarnings("ignore::cyclowave.CyclowaveWarning")

SITES = {"open sea": "20N,143E", "bay": "20N,139.4E", "lee shore": "20N,137.3E"}


class WithoutEyePatch(SpectralModel):
    """On cells this coarse the patch would be most of the cost."""

    def run(self, wind, grid, request):
        return super().run(wind, grid, replace(request, refine=False))


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    """It lies across the storms' way, with a bay that opens to the east."""
    lat, lon = np.arange(12, 28, 0.1), np.arange(130, 151, 0.1)
    y, x = np.meshgrid(lat, lon, indexing="ij")
    land = (abs(y - 20) < 2.5) & (abs(x - 139.2) < 1.4) & ~((abs(y - 20) < 0.65) & (x > 138.9))
    heights = xr.DataArray(np.where(land, 50.0, -900), {"lat": lat, "lon": lon}, name="elevation")
    heights.to_netcdf(path := tmp_path_factory.mktemp("island") / "island.nc")
    return path


def maxima(sites, island, **more):
    result = hazard(
        sites,
        tracks=made_up_record(years=12, a_year=4),
        years=12,
        depth=island,
        spacing_km=70,
        nest_km=0,
        wave_model=WithoutEyePatch(directions=18),
        workers=1,
        options=ReadOptions(depth_positive="up"),
        **more,
    )
    return result, np.vstack([result.annual_max, result.historical_annual_max])


@pytest.mark.parametrize("place", SITES)
def test_no_years_highest_sea_is_lost(island, place):
    (skipped, some), (whole, every) = (
        maxima(SITES[place], island, all_storms=on) for on in (False, True)
    )
    assert (every > 1).sum() > 15
    assert (some >= 0.97 * every)[every > 1].all()
    assert skipped.storms_run < 0.7 * whole.storms_run


@pytest.mark.parametrize("site", [(26.0, 124.5), (24.0, 119.5)], ids=["open", "in a lee"])
def test_a_spin_up_on_the_coarse_grid_keeps_the_peak(site):
    region, sites, model = Region.around(*site, 600), np.array([site]), SpectralModel()
    grid, screen = Seabed().grid(region, 30), Screen.untried(Seabed(), region, 30, sites, model)
    storm = straight_storm(14, 130, 0.9, -0.4, 17, wind_ms=45, pressure_hpa=None)
    wind = HollandWind().field(storm)
    coarse = screen.run(wind, storm.hours[[0, -1]])
    hours = screen.hours(coarse, np.array([np.inf]), np.array([True]))
    hours, spin_up = screen.spin_up(hours, storm.hours[0])
    whole, spun = (
        run_storm(model, wind, grid, sites, hours, refine=False, maps=False, spin_up=early)
        for early in (None, spin_up)
    )
    assert spun.hours[0] > whole.hours[0] + 12 and spun.sites.hs_m[0] > 0.1  # not a calm
    assert spun.sites.hs_m.max() == pytest.approx(whole.sites.hs_m.max(), rel=0.015)


def test_a_storm_that_is_huge_far_away_is_still_run_when_it_passes_close_and_weak():
    hours, site = np.arange(0, 121, 6.0), np.array([[28.5, 125.0]])
    shrinking = {"wind_ms": (65, 20), "gale_radius_km": (500, 80), "rmw_km": (40, 40)}
    size = {name: np.interp(hours, [24, 96], ends) for name, ends in shrinking.items()}
    lat = np.interp(hours, [0, 120], [15, 30])
    storm = Track(storm_id="fading", year=2001, hours=hours, lat=lat, lon=125.4, **size)
    start, end = RoughPeak.of(storm, site, offshore=True).hours
    assert start < 48 and end > 108  # it is nearest at hour 108
