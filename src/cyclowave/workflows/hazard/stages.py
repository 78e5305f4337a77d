"""Running the years that a study's folder lacks: the historical, the synthetic, the further."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from cyclowave.runs.execution import Workers
from cyclowave.synthetic.regional.generator import TrackGenerator
from cyclowave.waves.importance import Sieve, highest_ranked
from cyclowave.workflows.hazard.blocks import Block, Blocks
from cyclowave.workflows.hazard.lessons import (
    learn_maxima,
    learn_pairs,
    learn_triage,
    new_experience,
)
from cyclowave.workflows.hazard.simulation import StormRunner
from cyclowave.workflows.hazard.storms import StormYears
from cyclowave.workflows.hazard.study import Study

_FIRST_YEARS, _TRIAL_YEARS = 20, 40
_EXACT_YEARS = 100  # before any are estimated
_LEAST_ROUND_YEARS, _ROUND_GROWTH = 50, 0.25
_PIECE_YEARS = 2


def _sieve(study: Study, further: Blocks) -> Sieve:
    block, names = study.blocks().joined(), ("formula_m", "formula_wind_ms", "coarse_m")
    ranked = {name: highest_ranked(block.column(name)) for name in names}
    return Sieve(**ranked, growth=len(further.years) / len(study.years.numbers))


def _stages(study: Study) -> list[Blocks]:
    return [*map(study.blocks, study.storms.stages), *filter(None, [study.further])]


def missing_blocks(study: Study) -> list[range]:
    """The years of each block that the folder lacks. Finding them reads every stored block."""
    return [years for blocks in _stages(study) for years in blocks.missing()]


def say_what_is_done(study: Study, missing: list[range]) -> None:
    total, left = sum(len(blocks.years) for blocks in _stages(study)), sum(map(len, missing))
    say = logging.getLogger("cyclowave").info
    if not left:
        say(f"All the years are already in {study.folder}, so no storm is run again.")
    elif left < total:
        say(f"Resuming: {1 - left / total:.0%} of the years are already in {study.folder}.")


def _rounds(blocks: Blocks) -> Iterator[Blocks]:
    """Each learns from those before it. They fall alike however many years follow."""
    first, last = 0, _TRIAL_YEARS
    while years := blocks.years[first:last]:
        yield replace(blocks, years=years)
        more = max(_LEAST_ROUND_YEARS, _ROUND_GROWTH * last)
        first, last = last, max(last + blocks.size * round(more / blocks.size), _EXACT_YEARS)


class _Queue:
    """Runs and stores blocks of years, and counts them."""

    def __init__(self, total: int, workers: Workers, progress: Callable[[float], None]) -> None:
        self.workers, self._progress = workers, progress
        self._done, self._total = 0, total
        progress(0)

    def store(self, blocks: Blocks, part: range, block: Block) -> None:
        blocks.save(part, block)
        self._done += 1
        self._progress(self._done / self._total)

    def _simulated(
        self, runner: StormRunner, years: StormYears, blocks: Blocks, parts: list[range]
    ) -> Iterator[range]:
        """The last parts go out in pieces, so that the workers end together."""
        whole = len(parts) - (size if (size := self.workers.size()) > 1 else 0)
        pieces = {
            part: replace(blocks, years=part, size=blocks.size if n < whole else _PIECE_YEARS).parts
            for n, part in enumerate(parts)
        }
        calls = (
            ((part, piece), partial(runner.simulate, piece, years.each(piece)))
            for part in parts
            for piece in pieces[part]
        )
        done: dict[range, Block] = {}
        for (part, piece), block in self.workers.run(calls):
            done[piece] = block
            if done.keys() >= {*pieces[part]}:
                self.store(blocks, part, Block.of([*map(done.pop, pieces[part])]))
                yield part

    def in_order(self, runner: StormRunner, years: StormYears, blocks: Blocks) -> Iterator[range]:
        """Every part of `blocks`, as soon as it and all before it are stored."""
        missing = blocks.missing()
        running, awaited = self._simulated(runner, years, blocks, missing), set(missing)
        for part in blocks.parts:
            while part in awaited:
                awaited.remove(next(running))
            yield part

    def run(self, runner: StormRunner, years: StormYears, blocks: Blocks) -> None:
        list(self.in_order(runner, years, blocks))


def _tried(study: Study, queue: _Queue) -> StormRunner:
    """The historical years come first, or else the first few, since they try the screen."""
    runner, (stage, years) = study.runner, next(iter(study.storms.stages.items()))
    trial = study.blocks(stage)
    if stage != "historical":
        trial = replace(trial, years=trial.years[:_TRIAL_YEARS])
    if (untried := runner.screen) is None or not study.names:
        queue.run(runner, years, trial)
        return runner
    # Where storms all break to one height, an untried screen skips few, and soon has pairs enough.
    for blocks, least in (replace(trial, years=trial.years[:_FIRST_YEARS]), 60), (trial, 20):
        queue.run(runner, years, blocks)
        peaks = blocks.joined()
        screen = untried.tried(peaks.column("hs_m"), peaks.column("coarse_m"), least)
        runner = replace(runner, screen=screen)
    return runner


def _run_with_estimates(study: Study, runner: StormRunner, queue: _Queue) -> None:
    experience, rounds = new_experience(runner), list(_rounds(study.blocks()))
    if record := study.storms.historical:
        for part in (blocks := study.blocks("historical")).parts:
            learn_pairs(experience, runner, record, blocks.load(part, pairs=True))
    for blocks in rounds[:-1]:
        for part in queue.in_order(runner, study.years, blocks):
            block = blocks.load(part, pairs=True)
            learn_pairs(experience, runner, study.years, block)
            learn_maxima(experience, part, block)
        so_far = replace(blocks, years=range(study.years.numbers.start, blocks.years.stop))
        if len(so_far.years) >= _EXACT_YEARS:
            # Where storms are rare, it is learned in the first round that has enough of them.
            triage = runner.triage or learn_triage(runner, study.years, so_far)
            runner = replace(runner, shortcut=experience.shortcut(), triage=triage)
        elif not runner.everywhere:
            runner = replace(runner, shortcut=experience.for_bounds_alone())
    queue.run(runner, study.years, rounds[-1])


def simulate(
    study: Study, missing: list[range], workers: Workers, progress: Callable[[float], None]
) -> None:
    queue = _Queue(len(missing), workers, progress)
    runner = _tried(study, queue)
    if study.estimates and len(study.years.numbers) > _TRIAL_YEARS and study.blocks().missing():
        _run_with_estimates(study, runner, queue)
    else:
        queue.run(runner, study.years, study.blocks())
    if further := study.further:
        # A worker draws these storms itself, since they are too many to send.
        generator, seed, sieve = study.years.source, study.years.seed, _sieve(study, further)
        assert isinstance(generator, TrackGenerator)
        sift = replace(runner, cells=None, shortcut=None).sift
        calls = ((part, partial(sift, part, generator, seed, sieve)) for part in further.missing())
        for part, block in workers.run(calls):
            queue.store(further, part, block)
