"""Storms judged by their tracks, against a made-up sea that is known for every one."""

import numpy as np
import pytest
from idealised import straight_storm

from cyclowave import HollandWind, complete
from cyclowave.tracks.track import month_of
from cyclowave.waves.track_regression import Positions, TrackRegression
from cyclowave.waves.triage import CoarseRuns, Triage

YEARS = 50


def climate(site, seed, count=600):
    """Storms all about a site, and the sea of the highest wind that each brings there."""
    rng, tracks, seas, sense = np.random.default_rng(seed), [], [], np.sign(site[0])
    for number in range(count):
        wind = 15 + rng.uniform(5, 45) * np.sin(np.linspace(0.2, 2.9, 13))
        start = site[0] - sense * rng.normal(7, 1), site[1] + rng.normal(1, 3)
        motion = sense * rng.uniform(0.8, 1.4), rng.normal(-0.2, 0.2)
        names = {"storm_id": f"S{number}", "pressure_hpa": None}
        tracks.append(complete(straight_storm(*start, *motion, 13, wind_ms=wind, **names)))
        hours = np.arange(tracks[-1].hours[0], tracks[-1].hours[-1])
        east, north = HollandWind().field(tracks[-1]).velocity(hours, *site)
        top = np.hypot(east, north).argmax()
        bearing = np.degrees(np.arctan2(-east[top], -north[top])) % 360
        seas.append((np.hypot(east, north)[top] ** 1.2 / 6, bearing, month_of(hours)[top]))
    return CoarseRuns(tracks, np.full(count, 1 / YEARS), *np.transpose(seas)[..., None])


@pytest.fixture(scope="module", params=[(20.0, 140.0), (-18.0, -179.5)], ids=["north", "dateline"])
def case(request):
    site = np.array(request.param)
    return site, climate(site, 1), climate(site, 2)


def test_the_regression_knows_its_error_on_storms_that_it_has_not_seen(case):
    site, seen, later = case
    fit = TrackRegression.fit(Positions.of(seen.tracks, site), seen.hs_m[:, 0], seen.dir_deg[:, 0])
    sea = fit.sea(Positions.of(later.tracks, site), offshore=True)
    truth, high = later.hs_m[:, 0], later.hs_m[:, 0] > 3
    assert np.std(np.log(sea.hs_m / truth)[high]) < 0.1
    assert np.median(abs((sea.dir_deg - later.dir_deg[:, 0] + 180) % 360 - 180)[high]) < 20
    assert 0.05 < np.mean(truth > fit.raised_m(sea.hs_m, 1)) < 0.25  # 16% if errors are normal


def test_the_highest_storms_are_sure_to_be_run_and_most_others_are_not(case):
    site, seen, later = case
    verdicts = Triage.fit(seen, site[None], [True]).judge(later.tracks)
    most_m, chance, hours = map(np.array, zip(*verdicts, strict=True))
    assert np.mean(later.hs_m > most_m) < 0.05  # 2.3% if errors are normal
    assert (chance[np.argsort(-later.hs_m[:, 0])[: YEARS // 2]] == 1).all()
    assert chance.mean() < 0.5 and chance[later.hs_m[:, 0] > 1].min() >= 0.1
    assert (hours[:, 0] < hours[:, 1]).all()


def test_a_storm_of_one_fix_or_a_far_one_is_still_judged(case):
    site, seen, later = case
    far = complete(straight_storm(site[0], site[1] + 60, 0.1, 0, 5))
    tracks = [later.tracks[0].select(slice(6, 7)), far]
    for verdict in Triage.fit(seen, site[None], [False]).judge(tracks):
        assert np.isfinite([*verdict.most_m, verdict.chance]).all()
        assert verdict.hours[0] < verdict.hours[1]


def test_too_few_storms_teach_nothing(case):
    site, seen, _ = case
    assert Triage.fit(CoarseRuns(*(part[:100] for part in seen)), site[None], [True]) is None
