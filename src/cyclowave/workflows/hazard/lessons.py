"""What a study's stored years teach about estimating the later ones."""

import numpy as np

from cyclowave.waves.shortcut import Experience
from cyclowave.waves.triage import MOST_SITES, CoarseRuns, Triage
from cyclowave.workflows.hazard.blocks import Block, Blocks
from cyclowave.workflows.hazard.storm_run import COARSE_SEA, Setup
from cyclowave.workflows.hazard.storms import StormYears


def new_experience(setup: Setup) -> Experience:
    cells = 0 if setup.cells is None else len(setup.cells.places)
    return Experience(len(setup.sites) + cells, len(setup.sites))


def learn_pairs(experience: Experience, setup: Setup, years: StormYears, block: Block) -> None:
    """From the storms that were run on both grids."""
    full_m, coarse = block.column("hs_m"), np.stack([*map(block.column, COARSE_SEA)], axis=1)
    mapped = setup.cells is not None
    rows = block.paired if mapped else np.flatnonzero(np.isfinite(full_m).any(axis=1))
    if not len(rows):
        return
    full_m = np.hstack([full_m[rows], block.paired_cm / 100]) if mapped else full_m[rows]
    fields = block.paired_coarse if mapped else np.empty((len(rows), 3, 0))
    tracks = years.as_run(block.year[rows], block.storm_id[rows])
    found = [setup.coarse_terms(*each) for each in zip(tracks, coarse[rows], fields, strict=True)]
    terms, coarse_m = map(np.array, zip(*found, strict=True))
    experience.pairs.add(terms, coarse_m, full_m)


def learn_maxima(experience: Experience, years: range, block: Block) -> None:
    """From each year's highest Hs, whether run or estimated."""
    at_sites = np.zeros((len(years), block.peaks.shape[1]))
    heights_m = np.fmax(block.column("hs_m"), block.column("estimate_m"))
    np.fmax.at(at_sites, block.year - years.start, heights_m)
    experience.add_years(np.hstack([at_sites, block.field_cm / 100]))


def learn_triage(setup: Setup, years: StormYears, blocks: Blocks) -> Triage | None:
    """From the storms of these blocks that were run on the coarse grid. A map needs them all."""
    if setup.screen is None or setup.cells is not None or len(setup.sites) > MOST_SITES:
        return None
    block = blocks.joined()
    rows = np.flatnonzero(np.isfinite(block.column("coarse_m")).all(axis=1))
    runs = CoarseRuns(
        years.as_run(block.year[rows], block.storm_id[rows]),
        block.weights[rows, 0] / len(blocks.years),
        *(
            block.column(name)[rows].astype(float)
            for name in ("coarse_m", "coarse_dir_deg", "month")
        ),
    )
    return Triage.fit(runs, setup.sites, setup.screen.offshore)
