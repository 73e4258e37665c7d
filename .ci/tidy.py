"""Runs clang-tidy on every compiled file in parallel, skipping those that passed before with the same content."""
import functools
import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "brpsim-tidy"
TIDY = [
    "clang-tidy",
    "--quiet",
    "--extra-arg=-Wno-unknown-warning-option",
    "--extra-arg=-Wno-error",
    # The code is the same for every instruction set, so one is enough.
    "--extra-arg=-DHWY_COMPILE_ONLY_STATIC",
]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@functools.cache
def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@functools.cache
def resolved(folder: Path, name: str) -> Path:
    return (folder / name).resolve()


def includes_by_source(build: Path) -> dict[Path, list[Path]]:
    """Every file that the compiler read for each source, the source itself first."""
    includes = {}
    for block in output_of("ninja", "-C", str(build), "-t", "deps").split("\n\n"):
        files = [resolved(build, line.strip()) for line in block.splitlines() if line.startswith(" ")]
        if files:
            includes[files[0]] = files
    return includes


def check(build: Path, source: Path, stamp: Path) -> bool:
    result = subprocess.run([*TIDY, "-p", str(build), str(source)], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    CACHE.mkdir(parents=True, exist_ok=True)
    includes = includes_by_source(build)
    tool = [output_of("clang-tidy", "--version"), *TIDY]
    entries = [
        entry
        for entry in json.loads((build / "compile_commands.json").read_text())
        if Path(entry["file"]).resolve().parent != build  # those there only hold texts that the program carries
    ]
    pending = []
    for entry in entries:
        source = Path(entry["file"]).resolve()
        settings = [folder / ".clang-tidy" for folder in source.parents if (folder / ".clang-tidy").exists()]
        content = [*tool, entry["command"].replace(str(ROOT), ""), *sorted(map(digest, includes[source] + settings))]
        stamp = CACHE / hashlib.sha256("\n".join(content).encode()).hexdigest()
        if not stamp.exists():
            pending.append((source, stamp))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failures = list(pool.map(lambda job: check(build, *job), pending)).count(False)
    print(f"clang-tidy: {len(pending)} of {len(entries)} files needed checking; {failures} had findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
