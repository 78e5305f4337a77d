"""The wall time and memory of whole `hazard` runs. Run it on an idle machine.

python benchmarks/hazard.py main [--release REVISION]    the README's command, from a fresh clone
python benchmarks/hazard.py wilson                       the same with Wilson's wave model
python benchmarks/hazard.py rare                         its 10,000-year wave
python benchmarks/hazard.py region --tracks bst_all.txt  the East China Sea, 10,000 years

`main` installs a clone with uv, and runs the command twice: with the installation and compilation,
and then without. With --release it does the same for that git revision.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

import cyclowave

ROOT = Path(__file__).parents[1]
MAIN_JOB = ["hazard", "--site", "28.5N,125E", "--years", "1000"]


def measure(name: str, command: list[str], **how) -> None:
    """Print the wall time, and the peak memory of all the processes."""
    with tempfile.TemporaryFile("w+") as log:
        start, peak = time.perf_counter(), 0
        run = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=log, **how)
        while run.poll() is None:
            with suppress(psutil.NoSuchProcess):  # one ended between the two calls
                family = [run, *run.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(0.5)
        log.seek(0)
        said = log.readlines()
    if run.returncode:
        sys.exit("".join(said))
    print(f"{name}: {time.perf_counter() - start:.0f} s, {peak / 1e9:.2f} GB")
    print(*(f"  {line}" for line in said if line.startswith("Ran ")), end="", flush=True)


def main_job(revision: str, scratch: Path) -> None:
    clone = scratch / revision
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", revision], cwd=clone, check=True)
    env = {name: value for name, value in os.environ.items() if name != "VIRTUAL_ENV"}
    env["XDG_CACHE_HOME"] = str(clone / ".cache")  # nothing downloaded or compiled yet
    for name in ("fresh", "compiled"):
        command = ["uv", "run", "cyclowave", *MAIN_JOB, "--out", name]
        measure(f"{revision}, {name}", command, cwd=clone, env=env)


def own(out: Path, *arguments: str) -> None:
    command = [sys.executable, "-m", "cyclowave", *arguments, "--out", str(out)]
    measure(" ".join(arguments), command)
    if (result := cyclowave.open_hazard(out)).sizes["site"]:
        levels = result[["hs", "monte_carlo_low", "monte_carlo_high"]].isel(site=0, drop=True)
        print(levels.to_dataframe().round(2))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["main", "wilson", "rare", "region"])
    parser.add_argument("--release", metavar="REVISION")
    parser.add_argument("--tracks", help="JMA's best tracks")
    parser.add_argument("--out", type=Path, help="keep the run here")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        out = given.out or Path(scratch, "run")
        if given.part == "main":
            for revision in filter(None, ["HEAD", given.release]):
                main_job(revision, given.out or Path(scratch))
        elif given.part == "wilson":
            own(out, *MAIN_JOB, "--wave-model", "wilson")
        elif given.part == "rare":
            own(out, *MAIN_JOB, "--return-periods", "1000,10000")
        else:
            study = ["--region", "east-china-sea", "--years", "10000", "--min-wind", "49"]
            own(out, "hazard", *study, "--tracks", given.tracks)
