"""One storm's fixes, and a set of storms that states how many years it covers."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from numbers import Integral, Real
from typing import Any, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cyclowave.core.arrays import Booleans, Floats, Integers
from cyclowave.core.constants import KNOT_MS, YEAR_HOURS
from cyclowave.core.errors import InputError
from cyclowave.io.dates import as_time

# Fields with one value a fix that may be left out, and the shape of that value.
_OPTIONAL: dict[str, tuple[int, ...]] = {
    "pressure_hpa": (),
    "wind_ms": (),
    "rmw_km": (),
    "outer_pressure_hpa": (),
    "gale_radius_km": (),
    "axis_ratio": (),
    "axis_bearing_deg": (),
    "radii_km": (3, 4),
}
_HIGHEST_HPA = 1100
FIX_FIELDS = ("hours", "lat", "lon", "extratropical", *_OPTIONAL)
# What a set of synthetic storms says of its making, and the values that say nothing.
ORIGIN = {"record_years": None, "rate_factor": 1.0, "intensity_factor": 1.0}


def _absent() -> Any:
    return field(default=None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Track:
    """The track of one storm: its fixes (track points) in time order. Missing values are NaN.

    An attribute with a value for each fix may be given as one value for all, or left out.
    `len(track)` is the number of fixes.

    Attributes:
        storm_id: Its identifier.
        name: Its name, if it has one.
        other_ids: Its ids at other agencies, by which it can also be found.
        year: Calendar year of the first fix, or the number of a synthetic year.
        hours: Times of the fixes, in hours since the start of `year`, UTC. They may run past its
            end. Dates may be given instead, as text, datetimes or a pandas index; `year` is then
            not needed.
        lat: Latitude of the centre, in degrees north.
        lon: Longitude in degrees east, made continuous: across the dateline it passes 180.
        pressure_hpa: Central pressure, in hPa.
        wind_ms: Maximum sustained wind at 10 m, in m/s.
        wind_period_s: Averaging period of the winds, in s.
        agency: Whose conventions the winds and radii follow, by its name in IBTrACS, or "storm" for
            STORM. Empty once completed, or if unknown.
        rmw_km: Radius of maximum wind, in km.
        outer_pressure_hpa: Ambient pressure, in hPa.
        radii_km: Wind radii in km: the greatest extent of each of `radii_wind_ms` in the NE, SE, SW
            and NW quadrants, shaped (fix, 3, 4). Zero means that the quadrant has no such wind.
        radii_wind_ms: The three wind speeds of those radii, in m/s. Default: 34, 50 and 64 kt.
        gale_radius_km: Mean radius of 34 kt 1-minute winds, in km.
        axis_ratio: Ratio of the short to the long axis of an elliptical storm.
        axis_bearing_deg: Bearing of the long axis, in degrees clockwise from north.
        extratropical: Whether the storm is extratropical at each fix.
        estimated: For each attribute that `complete` filled, which fixes hold estimates.
        synthetic: Whether the storm is synthetic.
        secondary: Whether it is a second centre or spur of another storm, which no rate counts.

    Examples:
        >>> from cyclowave import Track
        >>> times = ["2020-09-01 00:00", "2020-09-02 12:00"]
        >>> Track(storm_id="test", hours=times, lat=[20, 24], lon=[135, 130], wind_ms=45)
        <Track test: 2 fixes, 2020-09-01 to 2020-09-02, max 45 m/s>
    """

    storm_id: str
    name: str = ""
    other_ids: tuple[str, ...] = ()
    year: int = _absent()
    hours: Floats
    lat: Floats
    lon: Floats
    pressure_hpa: Floats = _absent()
    wind_ms: Floats = _absent()
    wind_period_s: float = 60.0
    agency: str = ""
    rmw_km: Floats = _absent()
    outer_pressure_hpa: Floats = _absent()
    radii_km: Floats = _absent()
    radii_wind_ms: tuple[float, float, float] = (34 * KNOT_MS, 50 * KNOT_MS, 64 * KNOT_MS)
    gale_radius_km: Floats = _absent()
    axis_ratio: Floats = _absent()
    axis_bearing_deg: Floats = _absent()
    extratropical: Booleans = _absent()
    estimated: Mapping[str, Booleans] = field(default_factory=dict)
    synthetic: bool = False
    secondary: bool = False

    def __post_init__(self) -> None:
        if np.asarray(self.hours).dtype.kind in "MOU":
            self._take_dates()
        if self.year is None:
            raise InputError(f"Storm {self.storm_id}: give its year, or give dates as its hours.")
        count = np.size(self.hours)
        for name in FIX_FIELDS:
            shape = (count, *_OPTIONAL.get(name, ()))
            kind, blank = (bool, False) if name == "extratropical" else (float, np.nan)
            given = getattr(self, name)
            values = np.asarray(blank if given is None else given, dtype=kind)
            if values.ndim == 0:
                values = np.full(shape, values)
            if values.shape != shape:
                raise InputError(f"Storm {self.storm_id}: {name} needs a value for each fix.")
            object.__setattr__(self, name, values)
        if count == 0 or not np.isfinite([self.hours, self.lat, self.lon]).all():
            raise InputError(f"Storm {self.storm_id}: it needs fixes, each with time and position.")
        if np.abs(self.lat).max() > 90:
            raise InputError(f"Storm {self.storm_id}: lat exceeds 90. Are lat and lon swapped?")
        if (self.pressure_hpa > _HIGHEST_HPA).any():
            raise InputError(f"Storm {self.storm_id}: pressure_hpa is over 1,100. Give it in hPa.")
        if (self.hours[1:] <= self.hours[:-1]).any():
            raise InputError(f"Storm {self.storm_id}: the times of its fixes must increase.")
        if (np.abs(self.lon[1:] - self.lon[:-1]) > 180).any():
            object.__setattr__(self, "lon", np.unwrap(self.lon, period=360))

    def _take_dates(self) -> None:
        given = np.ravel(self.hours)
        if len(given) and not isinstance(given[0], Real):
            times = np.array([as_time(each, f"Storm {self.storm_id}: the time") for each in given])
            year = self.year or int(times[0].astype("datetime64[Y]").astype(int)) + 1970
            object.__setattr__(self, "year", year)
            object.__setattr__(self, "hours", hours_into(year, times))

    def __len__(self) -> int:
        return len(self.hours)

    def __repr__(self) -> str:
        first, last = self.time(self.hours[[0, -1]]).astype("datetime64[D]")
        facts = [f"{len(self):,} fix{'es' * (len(self) > 1)}", f"{first} to {last}"]
        for text, peak in (
            ("max {:.0f} m/s", np.fmax.reduce(self.wind_ms)),
            ("min {:.0f} hPa", np.fmin.reduce(self.pressure_hpa)),
        ):
            facts += [text.format(peak)] if np.isfinite(peak) else []
        return f"<Track {f'{self.storm_id} {self.name}'.strip()}: {', '.join(facts)}>"

    def time(self, hours: ArrayLike | None = None) -> NDArray[np.datetime64]:
        """Convert hours on the clock of this track to UTC times.

        Args:
            hours: Hours since the start of `year`. Default: those of the fixes.

        Returns:
            NumPy datetimes, to the second so that any synthetic year fits.
        """
        seconds = np.rint(np.asarray(self.hours if hours is None else hours) * 3600)
        return year_start(self.year) + seconds.astype("timedelta64[s]")

    def centre(self, hours: ArrayLike) -> tuple[Floats, Floats]:
        """Latitude and longitude at these hours; beyond the track, those of its ends."""
        hours = np.asarray(hours)
        return np.interp(hours, self.hours, self.lat), np.interp(hours, self.hours, self.lon)

    def every(self, step_h: float, *names: str) -> list[Floats]:
        """Hours this far apart from the first fix, and the last; then these fields at them."""
        hours = np.append(np.arange(self.hours[0], self.hours[-1], step_h), self.hours[-1])
        return [hours, *(np.interp(hours, self.hours, getattr(self, name)) for name in names)]

    def select(self, fixes: slice | NDArray[Any]) -> "Track":
        """The same storm with only some of its fixes."""
        kept = {name: getattr(self, name)[fixes] for name in FIX_FIELDS}
        return replace(self, estimated={k: v[fixes] for k, v in self.estimated.items()}, **kept)


def year_start(year: int) -> np.datetime64:
    """Midnight before 1 January."""
    return np.datetime64(int(year) - 1970, "Y").astype("datetime64[s]")


def month_of(hours: Floats) -> Integers:
    """The month, 1 to 12, of hours on a track's clock, in a year that is not a leap year."""
    day = np.datetime64("2001-01-01") + (hours % YEAR_HOURS // 24).astype("timedelta64[D]")
    return day.astype("datetime64[M]").astype(int) % 12 + 1


def hours_into(year: int, times: np.datetime64 | NDArray[np.datetime64]) -> Any:
    """Times on the clock of a track of this year."""
    return (times - year_start(year)) / np.timedelta64(1, "h")


class UnknownStormError(InputError, KeyError):
    """No one storm of a set has this id or name."""

    __str__ = Exception.__str__  # a KeyError would print the message in quotes


@dataclass(frozen=True, eq=False)
class TrackSet:
    """A set of storms and the years that it covers, years without a storm included.

    It has a length, iterates, and can be indexed. A position gives a `Track`, and so does an id or
    a name, as for `find_storm`. A slice gives a set that covers the same years, so its annual storm
    rate is lower: use `between` for a shorter record.

    Attributes:
        tracks: The storms that start in those years. Only they are iterated and counted, so
            `len(tracks) / years` is the annual storm rate.
        first_year: The first year covered.
        years: The number of years covered.
        source: Where the storms came from, for messages and reports.
        uncounted: Storms that start outside those years, such as those of an unfinished last year,
            and secondary centres.
        record_years: For synthetic storms, the length in years of the best-track record that they
            were fitted to, if it is known. It sets the width of confidence intervals.
        rate_factor: The climate scenario of synthetic storms: the factor on their annual number.
        intensity_factor: The same for their maximum winds.
    """

    tracks: tuple[Track, ...]
    first_year: int
    years: int
    source: str = ""
    uncounted: tuple[Track, ...] = ()
    _: KW_ONLY
    record_years: int | None = None
    rate_factor: float = 1.0
    intensity_factor: float = 1.0

    def __post_init__(self) -> None:
        if self.years < 1:
            raise InputError(f"A set of tracks covers one year or more, not {self.years}.")
        for name in ("tracks", "uncounted"):
            object.__setattr__(self, name, tuple(getattr(self, name)))

    def __repr__(self) -> str:
        span = f"{self.first_year}-{self.first_year + self.years - 1}"
        storms = f"{len(self):,} storm{'s' * (len(self) != 1)}"
        return f"<TrackSet: {storms} in {span}, {len(self.uncounted):,} uncounted>"

    @property
    def all_storms(self) -> tuple[Track, ...]:
        """The counted storms, then the uncounted."""
        return self.tracks + self.uncounted

    @property
    def origin(self) -> dict[str, Any]:
        """Those of `record_years` and the factors that are set, by name."""
        return {
            name: value for name, usual in ORIGIN.items() if (value := getattr(self, name)) != usual
        }

    def between(self, first_year: int, last_year: int) -> "TrackSet":
        """The same storms, as a record of other years. Those outside become `uncounted`.

        Args:
            first_year: The first year to cover.
            last_year: The last year to cover.

        Returns:
            A new set.
        """
        years = range(first_year, last_year + 1)
        inside = tuple(t for t in self.all_storms if t.year in years and not t.secondary)
        outside = tuple(t for t in self.all_storms if t.year not in years or t.secondary)
        return replace(
            self, tracks=inside, first_year=first_year, years=len(years), uncounted=outside
        )

    def __iter__(self) -> Iterator[Track]:
        return iter(self.tracks)

    def __len__(self) -> int:
        return len(self.tracks)

    @overload
    def __getitem__(self, key: SupportsIndex | str) -> Track: ...

    @overload
    def __getitem__(self, key: slice) -> "TrackSet": ...

    def __getitem__(self, key: SupportsIndex | str | slice) -> "Track | TrackSet":
        if isinstance(key, slice):
            return replace(self, tracks=self.tracks[key], uncounted=())
        if isinstance(key, str):
            from cyclowave.tracks.selection import find_storm

            try:
                return find_storm(self, key)
            except InputError as error:
                raise UnknownStormError(str(error)) from None
        if not isinstance(key, Integral):
            raise TypeError(
                "Index a TrackSet by a position, a slice, or a storm's id or name, not by a "
                f"{type(key).__name__}. To choose several storms, use select_storms."
            )
        if not -len(self) <= int(key) < len(self):
            raise IndexError(
                f"There is no storm at position {key}: the set has {len(self):,}. Give an id as "
                "text, and choose years with select_storms."
            )
        return self.tracks[key]

    def __contains__(self, storm: object) -> bool:
        if not isinstance(storm, str):
            return storm in self.tracks
        try:
            return bool(self[storm])
        except KeyError:
            return False
