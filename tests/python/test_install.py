"""Installs the last commit with pip, from the system's packages alone."""
import json
import os
import subprocess
import sys

import pytest

from program import PROGRAM, ROOT, market

pytest.importorskip("brpsim", reason="the Python package is not built")
pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")

USE = """
import json, pathlib, sys, brpsim
folder = pathlib.Path(brpsim.__file__).parent
assert folder.is_relative_to(sys.prefix) and (folder / "py.typed").exists() and (folder / "_core.pyi").exists()
print(json.dumps(brpsim.run("scenario.yaml")))
"""


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_installs_a_working_package(brpsim, tmp_path, source):
    # With the flags of the build under test, the compiler cache has every file.
    strict = "BRPSIM_WARNINGS_AS_ERRORS:BOOL=ON" in (PROGRAM.parent / "CMakeCache.txt").read_text()
    variables = {**os.environ, "CMAKE_ARGS": f"-DBRPSIM_WARNINGS_AS_ERRORS={strict}", "PYTHONPATH": ""}

    def call(*command):
        return subprocess.check_output(command, cwd=tmp_path, env=variables, text=True)

    call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
    python, offline = tmp_path / "venv/bin/python", ["--no-index", "--no-build-isolation", "--no-cache-dir"]
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        call("git", "clone", "--quiet", ROOT, "checkout")
        call(python, "-m", "pip", "wheel", *offline, "--no-deps", "-w", "dist", "./checkout")
        (requirement,) = tmp_path.glob("dist/brpsim-*.whl")
    call(python, "-m", "pip", "install", *offline, requirement)
    expected = brpsim.run(market())
    assert json.loads(call(python, "-c", USE)) == expected
    assert call(tmp_path / "venv/bin/brpsim", "--version") == brpsim("--version").stdout
