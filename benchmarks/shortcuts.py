"""What skipping storms and estimating lesser years do to the results of `hazard`.

python benchmarks/shortcuts.py estimates [--years 1000] [--site S ...]   against --exact-maxima
python benchmarks/shortcuts.py skipping [--years 100] [--site S ...]     against --all-storms
python benchmarks/shortcuts.py maps [--years 1000] [--region R]          against --all-storms

Give --out to keep the runs, so that a stopped comparison goes on from there.
"""

import argparse
import tempfile
import warnings
from pathlib import Path

import numpy as np
import xarray as xr

import cyclowave

SITES = ["Open=28.5N,125E", "Sheltered=19.6N,106.6E", "Rare=22N,61E"]


def span(changes: xr.DataArray | np.ndarray) -> str:
    return f"{np.nanmin(changes):+.2%} to {np.nanmax(changes):+.2%}"


def compare_site(quick: xr.Dataset, full: xr.Dataset) -> None:
    quick, full = quick.isel(site=0), full.isel(site=0)
    print(f"{full.site.item()}: {quick.storms_run:,} storms run in place of {full.storms_run:,}")
    for name in ("hs", "tp", "hmax", "wind"):
        print(f"  {name}:", *(f"{x:+.2%}" for x in (quick[name] / full[name] - 1).values))
    periods = np.geomspace(2, full.years / 2, 200)
    levels = [np.quantile(each.annual_max, 1 - 1 / periods) for each in (quick, full)]
    print(f"  Hs at any period from 2 years: {span((levels[0] / levels[1] - 1)[levels[1] > 1])}")
    fits = [cyclowave.fit_extremes(each.annual_max).return_level for each in (quick, full)]
    print(f"  Levels fitted to the annual maxima: {span(fits[0] / fits[1] - 1)}")
    changes = quick.annual_max / full.annual_max.where(full.annual_max > 1) - 1
    for name, flag in ("run", 0), ("estimated", 1):
        own = changes[quick.annual_max_estimated == flag].dropna("year").values
        if len(own):
            rms, off = np.sqrt(np.mean(own**2)), np.sum(own < -0.03)
            print(f"  {len(own)} years {name}: {span(own)}, RMS {rms:.1%}, {off} over 3% low")
    groups = quick.design_hs / full.design_hs.where(full.design_hs > 3) - 1
    for period in groups.return_period_yr.values:
        changes = groups.sel(return_period_yr=period)
        if changes.count():
            rms = float((changes**2).mean()) ** 0.5
            print(
                f"  Sectors and months above 3 m, {period:g} years: {span(changes)}, RMS {rms:.1%}"
            )


def compare_maps(quick: xr.Dataset, full: xr.Dataset) -> None:
    print(f"{quick.storms_run:,} storms run in place of {full.storms_run:,}")
    for period, changes in (quick.map_hs / full.map_hs - 1).groupby("return_period_yr"):
        within = (abs(changes) <= 0.015).sum() / changes.count()
        print(f"  {period:g} years: {span(changes)}; {within:.1%} of the cells within 1.5%")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["estimates", "skipping", "maps"])
    parser.add_argument("--years", type=int)
    parser.add_argument("--site", action="append")
    parser.add_argument("--region", default="taiwan-strait")
    parser.add_argument("--min-wind", type=float)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--out", type=Path)
    given = parser.parse_args()
    warnings.simplefilter("ignore", cyclowave.CyclowaveWarning)
    years = given.years or (100 if given.part == "skipping" else 1000)
    study = {
        "years": years,
        "workers": given.workers,
    }
    study |= {"min_wind_ms": given.min_wind} if given.min_wind else {}
    reference = "exact_maxima" if given.part == "estimates" else "all_storms"
    maps = given.part == "maps"
    with tempfile.TemporaryDirectory() as scratch:
        for place in [given.region] if maps else given.site or SITES:
            folder = Path(given.out or scratch, place.partition("=")[0])
            own = study | {"region" if maps else "sites": place}
            quick = cyclowave.hazard(**own, out=folder / f"default-{years}")
            full = cyclowave.hazard(**own, **{reference: True}, out=folder / reference)
            (compare_maps if maps else compare_site)(quick, full)
