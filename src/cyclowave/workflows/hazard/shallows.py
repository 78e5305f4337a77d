"""What a study finds by running a few of its storms again at shallow sites.

That is how each level answers to the water level and to the offshore sea, and the sea over a
survey.
"""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import xarray as xr

from cyclowave.core.arrays import Floats
from cyclowave.core.errors import CyclowaveWarning
from cyclowave.extremes.intervals import ModelError, SiteError
from cyclowave.extremes.site_storms import SiteStorms
from cyclowave.extremes.tables import with_level_slopes
from cyclowave.ocean import domain
from cyclowave.ocean.grid import Grid
from cyclowave.ocean.seabed import Seabed
from cyclowave.waves.nearshore.bed import Bed
from cyclowave.waves.nearshore.model import NearshoreModel
from cyclowave.waves.nearshore.responses import RISE_M, responses
from cyclowave.waves.nearshore.survey import SurveyApproach
from cyclowave.waves.protocol import SITE_REFINE_KM, WaveRequest
from cyclowave.waves.screening import RoughPeak
from cyclowave.wind.protocol import WindField
from cyclowave.workflows.hazard.sites import DESIGN_PERIOD_YR, site_storms
from cyclowave.workflows.hazard.study import Study

_UNBROKEN = 0.2  # Hs over depth; without a survey, nothing breaks lower seas
_MIDDLE_PERIOD_YR = 10


class _Trials(NamedTuple):
    """The storms of a site that were run again, by rising Hs; and its design storm."""

    hs_m: Floats
    per_level: Floats
    per_offshore: Floats
    design: WindField


def _request(wind: WindField, place: Floats) -> WaveRequest:
    assert wind.track is not None
    start_h, end_h = RoughPeak.of(wind.track, place[None]).hours
    return WaveRequest(
        start_h=np.floor(start_h),
        end_h=np.ceil(end_h),
        sites=(tuple(place),),
        refine_km=SITE_REFINE_KM,
    )


@dataclass(frozen=True, eq=False)
class Shallows:
    """Made once a study's storms are stored."""

    study: Study

    @cached_property
    def _raised(self) -> tuple[Seabed, Grid]:
        seabed, grid = self.study.seabed, self.study.runner.grid
        raised = replace(seabed, water_level_m=seabed.water_level_m + RISE_M)
        return raised, raised.grid_on(grid.y, grid.x)

    def _under_higher_water(self, site: int) -> tuple[NearshoreModel, Grid]:
        settings, (seabed, grid) = self.study.settings, self._raised
        own = [settings.sites[site]]
        nest_km = settings.nest_km or (None if self.study.shore.grids[site] else 0)
        with warnings.catch_warnings(action="ignore", category=CyclowaveWarning):  # given already
            grid = domain.with_nests(grid, seabed, own, nest_km)
            return NearshoreModel.of(settings.wave_model, grid, seabed, own, nest_km), grid

    def _wind(self, year: int, storm_id: str) -> WindField:
        return self.study.settings.wind_model.field(*self.study.years.as_run(year, storm_id))

    def _is_surveyed(self, site: int) -> bool:
        return isinstance(self.study.shore.approaches[site], SurveyApproach)

    def _try(self, site: int, storms: SiteStorms) -> _Trials | None:
        """Those nearest the levels of the shortest period, the longest, and two between."""
        study, yearly = self.study, storms.yearly()
        periods = DESIGN_PERIOD_YR, _MIDDLE_PERIOD_YR, *study.periods_yr[[0, -1]]
        least_m = 0 if self._is_surveyed(site) else _UNBROKEN * study.shore.depths_m[site]
        if not (yearly.hs_m > least_m).any():
            return None
        levels_m = storms.curve().at_periods(periods)
        nearest = np.abs(yearly.hs_m.to_numpy() - levels_m[:, None]).argmin(axis=1)
        tried = yearly.iloc[np.unique(nearest)[::-1]]
        winds = dict(zip(tried.index, map(self._wind, tried.year, tried.storm_id), strict=True))
        usual, higher = study.shore.alone(site, study.runner.grid), self._under_higher_water(site)
        found = [
            responses(usual, higher, wind, _request(wind, study.runner.sites[site]))
            if hs_m > least_m
            else (0.0, 1.0)
            for hs_m, wind in zip(tried.hs_m, winds.values(), strict=True)
        ]
        per_level, per_offshore = np.transpose(found)
        design = winds[yearly.index[nearest[0]]]
        return _Trials(tried.hs_m.to_numpy(), per_level, per_offshore, design)

    @cached_property
    def _trials(self) -> dict[int, _Trials]:
        every = enumerate(site_storms(self.study.blocks(), len(self.study.names)))
        return {site: own for site, storms in every if (own := self._try(site, storms))}

    def model_error(self, site: int) -> ModelError:
        """The study's, as far as it reaches this site."""
        own, offshore = self._trials.get(site), self.study.model_error
        return SiteError(offshore, own.hs_m, own.per_offshore) if own else offshore

    def _survey_map(self, site: int) -> xr.Dataset:
        study, wind = self.study, self._trials[site].design
        (model, grid), own = study.shore.alone(site, study.runner.grid), study.settings.sites[site]
        bed = Bed.about(own, model.depths_m[0], study.seabed)
        request = _request(wind, study.runner.sites[site])
        field, offshore_m = model.sea_at_peak(wind, grid, request, bed)
        sea, box = field.dataset(), study.seabed.surveyed_region
        sea = sea[["hs", "tp", "dir", "depth"]].isel(
            lat=(sea.lat >= box.south) & (sea.lat <= box.north),
            lon=box.contains(own.lat, sea.lon.values),
        )
        assert wind.track is not None
        facts = {"site": own.name, "storm_id": wind.track.storm_id, "offshore_hs_m": offshore_m}
        sea["hs"].attrs |= facts
        return sea.rename({name: f"survey_{name}" for name in sea.variables})

    def added_to(self, result: xr.Dataset) -> xr.Dataset:
        """Each level's change for a metre of water, and a map about the first surveyed site."""
        slopes = np.zeros(result.hs.shape)
        for site, own in self._trials.items():
            levels_m = result.hs.values[:, site]
            slopes[:, site] = np.interp(levels_m, own.hs_m, own.per_level) * (levels_m > 0)
        mapped = list(filter(self._is_surveyed, self._trials))[:1]
        return with_level_slopes(result, slopes).merge(xr.merge(map(self._survey_map, mapped)))
