"""The examples that the tests do not run, and why. Each pattern is matched at the start of a command or a block."""
import re

EXEMPTIONS = {
    r"tools/test\.sh": "runs these tests",
    r"tools/quickstart\.sh": "installs packages and builds, as CI has done by then",
    r"tools/setup/install\.sh": "installs packages with apt; CI starts with it",
    r"cmake --preset sanitize|build/sanitize/tests/fuzz/": "a second build, which CI makes and runs itself",
    r"cmake --preset release|.cd build/release && cpack|cmake --install": "tests/packaging/ builds, packs and installs",
    r"cp -r /usr/share/brpsim|cmake -B build|build/mysim": "tests/packaging/ does this with a prefix of its own",
    r"sudo apt install|tools/packaging/clean-root": "changes the system, or needs root and the network",
    r"tools/packaging/(portable|try-)|podman |cmake --preset clang": "builds everything again, or needs the network",
    r"tar xf brpsim-|export PATH=.*/brpsim-": "needs the archive; tools/packaging/try-portable.sh does this",
    r"tools/studies/": "the studies take minutes, and some need operators' files",
    r"tools/bench/": "the benchmark needs minutes on an idle machine",
    r"# desk-layout": "a layout and no scenario; tests/scenarios/data/ reads files with such layouts",
    r"mpirun ": "asks for a cluster; tests/scenarios/test_long_runs.py runs three ranks",
    r"/usr/bin/python3 -m venv|pip ": "compiles the package again; tests/python/test_install.py does that once",
}


def is_exempt(text):
    return any(re.match(pattern, text) for pattern in EXEMPTIONS)
