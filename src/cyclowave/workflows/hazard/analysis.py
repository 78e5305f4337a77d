"""From the stored years of a run to its results."""

import numpy as np
import xarray as xr

from cyclowave.core.errors import warn
from cyclowave.io.cf import described, file_attributes, period_axis, variable
from cyclowave.synthetic.regional.checks import check_catalogue
from cyclowave.synthetic.regional.failed_checks import failed_checks
from cyclowave.tracks.track import TrackSet
from cyclowave.waves.datasets import grid_attributes, grid_coordinates, site_coordinates
from cyclowave.workflows.hazard.design_storms import design_storm_traits, record_storms
from cyclowave.workflows.hazard.figure_data import with_figure_data
from cyclowave.workflows.hazard.maps import level_maps
from cyclowave.workflows.hazard.shallows import Shallows
from cyclowave.workflows.hazard.sites import site_results
from cyclowave.workflows.hazard.storms import CHECKED_YEARS
from cyclowave.workflows.hazard.study import Study


def _checks(study: Study) -> xr.Dataset | None:
    """The synthetic storms against the record, if this run has both."""
    simulated, historical = study.storms.simulated, study.storms.historical
    if not (simulated and historical):
        return None
    assert isinstance(historical.source, TrackSet)
    years = map(simulated.storms, simulated.numbers[:CHECKED_YEARS])
    return check_catalogue(years, historical.source, study.runner.region)


def _facts(study: Study) -> dict[str, object]:
    counts = np.sum(
        [(b.storms.sum(), b.storms_run, b.estimated.sum()) for _, b in study.blocks()], axis=0
    )
    facts = {
        "years": len(study.years.numbers),
        "storms": int(counts[0]),
        "storms_run": int(counts[1]),
        "storms_estimated": int(counts[2]),
        "further_years": study.all_years - len(study.years.numbers),
        "further_storms_run": sum(block.storms_run for _, block in study.further or ()),
        "storm_source": study.storms.name,
        "built_in_tracks": int(study.settings.tracks is None),
        "historical": int(study.storms.simulated is None),
        "record_years": study.years.record_years,
        "model_error": study.model_error,
        "water_level_m": float(study.settings.water_level_m),
        **grid_attributes(study.runner.grid),
        **study.storms.scenario,
        "wind_model": type(study.settings.wind_model).__name__,
        "wave_model": type(study.settings.wave_model).__name__,
    }
    for cause, removed in study.other_weather[:1]:
        facts |= {"other_weather_years": float(cause.years), "cyclone_readings": removed}
    return facts | study.estimated


def analyse(study: Study) -> tuple[xr.Dataset, xr.Dataset | None]:
    """All of `hazard.nc`, and the checks on the synthetic storms."""
    grid, stages = study.runner.grid, {"": study.storms.main}
    stages |= {"historical_": "historical"} if len(study.storms.stages) == 2 else {}
    study.warn_of_few_years()
    shallows = Shallows(study)
    result = site_results(study, shallows.model_error)
    if study.names:
        result = result.merge(design_storm_traits(result, study)).merge(record_storms(study))
        result = result.assign_coords(period_axis("curve_period_yr", study.drawn_periods_yr))
    for prefix, stage in stages.items():
        years = np.array(study.blocks(stage).years, dtype=np.int32)
        result.coords[f"{prefix}year"] = described(f"{prefix}year", years, "1", "year")
        if study.settings.everywhere:
            result = result.merge(
                level_maps(study.blocks(stage), grid, study.periods_yr, f"{prefix}map")
            )
    result = result.assign_coords(
        period_axis("return_period_yr", study.settings.return_periods_yr)
        | grid_coordinates(grid)
        | site_coordinates(study.names, study.runner.sites, grid)
    )
    result["depth"] = variable("depth", ("lat", "lon"), grid.depth_m.astype(np.float32))
    result = result.assign(study.shore.depth_variables)
    if study.names:
        result = shallows.added_to(result)
    result.attrs = file_attributes("Return levels of tropical-cyclone waves") | _facts(study)
    checks = _checks(study)
    if checks is not None and not study.storms.is_scenario and (failed := failed_checks(checks)):
        result.attrs["failed_checks"] = failed
        warn(failed)
    return with_figure_data(result, study, checks), checks
