"""The years of a hazard run as they are stored, a few to a file, so that it can resume."""

import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cyclowave.core.arrays import Floats, Integers
from cyclowave.io.output import replacing
from cyclowave.waves.peaks import PEAK_COLUMNS

BLOCK_YEARS = 10
UNREADABLE_BLOCK = (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile)


@dataclass(frozen=True)
class Block:
    """The results of consecutive years.

    Attributes:
        storms: How many storms each year had, run or not.
        year, storm_id: Of each storm of which anything was found.
        peaks: Shaped (storm, site, `PEAK_COLUMNS`).
        field_cm: Each year's highest Hs at every sea cell; no cells if storms are skipped.
        weights: How many storms each one's waves, and its wind, stand for; shaped (storm, 2).
        estimated: How many of each year's storms have an estimate in place of a full run.
        paired: The storms whose maps were found on both grids, to fit such estimates to.
        paired_cm, paired_coarse: Their peak Hs at every sea cell, and their Hs, Tp and direction
            at every coarse one.
    """

    storms: Integers
    year: Integers
    storm_id: NDArray[np.str_]
    peaks: Floats
    field_cm: NDArray[np.uint16]
    weights: Floats
    estimated: Integers
    paired: Integers = field(default_factory=lambda: np.empty(0, int))
    paired_cm: NDArray[np.uint16] = field(default_factory=lambda: np.empty(0, np.uint16))
    paired_coarse: Floats = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, pieces: Sequence["Block"]) -> "Block":
        """From those of consecutive years."""
        starts = np.cumsum([0, *(len(piece.year) for piece in pieces)])
        moved = [replace(b, paired=b.paired + at) for b, at in zip(pieces, starts, strict=False)]
        fields = zip(*(vars(piece).values() for piece in moved), strict=True)
        # An empty piece does not know the length of its other axes.
        return cls(*(np.concatenate([*filter(len, each)] or each[:1]) for each in fields))

    def column(self, name: str) -> Floats:
        return self.peaks[..., PEAK_COLUMNS.index(name)]

    @property
    def storms_run(self) -> int:
        """In full. Without sites, no others are kept."""
        heights = self.column("hs_m")
        return int(np.isfinite(heights).any(axis=1).sum()) if heights.size else len(heights)


@dataclass(frozen=True)
class Blocks:
    """The stored results of one set of years, a file for each `size` of them."""

    folder: Path
    years: range
    size: int = BLOCK_YEARS

    @classmethod
    def of(cls, run: Path, stage: str, years: range) -> "Blocks":
        """The "historical" or "simulated" years in a run's folder."""
        return cls(run / "years" / stage, years)

    @property
    def parts(self) -> list[range]:
        return [self.years[at : at + self.size] for at in range(0, len(self.years), self.size)]

    def _path(self, years: range) -> Path:
        return self.folder / f"{years.start:06d}.npz"

    def save(self, years: range, block: Block) -> None:
        with replacing(self._path(years)) as scratch:
            np.savez(scratch, **vars(block))

    def load(self, years: range, *, pairs: bool = False) -> Block:
        with np.load(self._path(years)) as stored:
            count, kept = len(years), stored["year"] < years.stop
            # Format 1 has fewer columns, and no weights.
            peaks, weights = stored["peaks"][kept], stored.get("weights", np.ones((len(kept), 2)))
            more = (0, 0), (0, 0), (0, len(PEAK_COLUMNS) - peaks.shape[2])
            names = ("paired", "paired_cm", "paired_coarse") * (pairs and "paired" in stored)
            return Block(
                stored["storms"][:count],
                stored["year"][kept],
                stored["storm_id"][kept],
                np.pad(peaks, more, constant_values=np.nan),
                stored["field_cm"][:count],
                weights[kept],
                stored.get("estimated", np.zeros(count, int))[:count],
                *(stored[name][stored["paired"] < kept.sum()] for name in names),
            )

    def _holds(self, years: range) -> bool:
        try:
            return len(self.load(years).storms) == len(years)
        except UNREADABLE_BLOCK:
            return False

    def missing(self) -> list[range]:
        """The years that have no file, a damaged one, or one from a shorter run."""
        return [years for years in self.parts if not self._holds(years)]

    def __iter__(self) -> Iterator[tuple[range, Block]]:
        return ((years, self.load(years)) for years in self.parts)

    def joined(self, sites: slice = slice(None)) -> Block:
        """All the years as one block, for some of the sites and without the maps."""
        # Copies let go of the rest.
        return Block.of(
            [
                replace(b, peaks=b.peaks[:, sites].copy(), field_cm=b.field_cm[:, :0].copy())
                for _, b in self
            ]
        )
