"""Each way of getting the program yields one that does its main job in an empty folder."""
import json
import os
import shutil
import subprocess

import pytest

from program import PROGRAM, ROOT, Program, assert_same_bits, market, steady

BUILD = PROGRAM.parent
SHORT = ["--set", "rounds=400", "--set", "burn_in=200", "--set", "replications=2"]


def call(*command, cwd=None):
    result = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def assert_does_the_main_job(program, folder):
    (folder / "empty").mkdir()
    there = Program(folder / "empty", program)
    there("init", "settlement-designs")
    shipped = ROOT / "scenarios/settlement-designs.yaml"
    assert (there.folder / shipped.name).read_text() == shipped.read_text()
    assert there.json("run", shipped.name, *SHORT) == Program(folder).json("run", shipped, *SHORT)
    there("report", "settlement-designs.h5", "--no-audit")
    assert "<figure>" in (there.folder / "settlement-designs.html").read_text()


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, so that nothing may depend on where it was put."""
    first = tmp_path_factory.mktemp("install") / "first"
    call("cmake", "--install", BUILD, "--prefix", first)
    return first.rename(first.with_name("with space"))


def test_cmake_installs_the_program_and_its_manual(prefix, tmp_path):
    assert_does_the_main_job(prefix / "bin/brpsim", tmp_path)
    assert (prefix / "share/doc/brpsim/docs/../scenarios/settlement-designs.yaml").is_file()
    assert "complete -F" in (prefix / "share/bash-completion/completions/brpsim").read_text()
    assert (prefix / "share/zsh/site-functions/_brpsim").is_file()


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this is not Debian, or dpkg-dev is missing")
def test_the_program_takes_no_library_from_the_folder_that_it_starts_in(tmp_path):
    (tmp_path / "libz.so.1").write_text("a download that only has a library's name")
    assert subprocess.run([PROGRAM, "--version"], cwd=tmp_path, capture_output=True).returncode == 0


def test_the_debian_packages(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    (package,), (for_developers,) = tmp_path.glob("brpsim_*.deb"), tmp_path.glob("brpsim-dev_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libzip", "libyaml-cpp", "tzdata")) and "-dev" not in depends
    assert "brpsim-config.cmake" in call("dpkg-deb", "--contents", for_developers)
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert (tmp_path / "root/usr/share/zsh/vendor-completions/_brpsim").is_file()
    assert_does_the_main_job(tmp_path / "root/usr/bin/brpsim", tmp_path)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_clone_builds(tmp_path):
    call("git", "clone", "--quiet", ROOT.as_uri(), tmp_path / "clone")
    # With the flags of the build under test, the compiler cache has every file.
    strict = "BRPSIM_WARNINGS_AS_ERRORS:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
    call("cmake", "--preset", "release", f"-DBRPSIM_WARNINGS_AS_ERRORS={strict}", cwd=tmp_path / "clone")
    call("cmake", "--build", "--preset", "release", "--target", "brpsim", cwd=tmp_path / "clone")
    os.rename(tmp_path / "clone/build/release/brpsim", tmp_path / "brpsim")
    shutil.rmtree(tmp_path / "clone")
    assert_does_the_main_job(tmp_path / "brpsim", tmp_path)


@pytest.fixture(scope="module")
def outside_project(prefix, tmp_path_factory):
    build = tmp_path_factory.mktemp("outside")
    flags = "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"
    call("cmake", "-S", prefix / "share/brpsim/example", "-B", build, "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}", flags)
    call("cmake", "--build", build)
    return build / "mysim"


@pytest.fixture
def mysim(outside_project, tmp_path):
    return Program(tmp_path, outside_project)


def test_an_outside_design_prices_as_by_hand(mysim):
    # 30 MW short reaches the bid at 100, and a collar of 20 around 50 holds that to 70: 7.5 MWh at 20 above day-ahead.
    designs = [{"type": "collar", "width": 20}, {"name": "with_fee", "type": "collar", "width": 20, "fee": 2}]
    cases = mysim.run(market(brps=[steady("short", -30)], designs=designs))["cases"]
    assert [case["metrics"]["brp_cost"]["mean"] for case in cases] == pytest.approx([7.5 * 20, 7.5 * 22])
    assert "at least 0" in mysim.refusal(market(designs=[{"type": "collar", "width": -1}]))
    assert "collar" in [design["name"] for design in mysim.json("list", "designs")["designs"]]


def test_an_outside_learner_steps_as_by_hand(mysim):
    # In a system that is 50 MW short, a surplus is paid 100 against 50, so each round adds a step of 1 MW until frozen.
    stepper = {
        "name": "stepper",
        "size_mw": 1000,
        "error": {"type": "normal", "mean": 0.0005, "sd": 0},
        "learner": {"type": "stepper", "freeze_from": 5},
    }
    mysim.run(market(rounds=8, burn_in=0, brps=[stepper, steady("short", -50)], designs=[{"type": "single"}]))
    positions = mysim.datasets()["single/agents/intentional_mw"][0, :, 0]
    assert positions.tolist() == pytest.approx([0, 1, 2, 3, 4, 5, 5, 5])


def test_the_outside_study_resumes_and_is_audited(mysim, prefix):
    study = prefix / "share/brpsim/example/study.yaml"
    mysim("run", study, "-o", "whole.h5")
    mysim("run", study, "-o", "log.h5", "--set", "rounds=700")
    mysim("resume", "log.h5", "--rounds", 2000)
    assert_same_bits(mysim.datasets(), mysim.datasets("whole.h5"))
    assert [case["name"] for case in mysim.json("audit", "log.h5", "--rounds", 100)["cases"]] == ["single", "collar"]
    assert json.loads(call(PROGRAM, "compare", mysim.folder / "log.h5", "--json")) == mysim.json("compare", "log.h5")
    assert "the program that wrote this log" in Program(mysim.folder)("report", "log.h5", status=2).stderr


FACTORIES = {"name": "mills", "loss": 2, "options": {"from": 0, "to": 10, "count": 11}}


def test_an_outside_party_learns_in_an_outside_market_of_any_zone(mysim):
    # Shedding earns half of 50, and 10 more because the system is short: (35 - 2 x) x is highest at 9 of these options.
    zone = {
        "balancing": {"up": [{"mw": 100, "price": 60}], "down": []},
        "brps": [steady("short", -50)],
        "shedding_tender": {"share": 0.5},
        "factories": [{**FACTORIES, "learner": {"type": "fictitious_play"}}],
    }
    scenario = market(**zone, period="1h", zones=[{"name": "south", **zone}], designs=[{"type": "single"}])
    metrics = mysim.run(scenario)["cases"][0]["metrics"]
    for suffix in ("", ":south"):
        found = [metrics[name + suffix]["mean"] for name in ("system_imbalance_mw", "profit:mills", "tso_balance")]
        assert found == pytest.approx([-41, 17 * 9, -25 * 9])
    mysim.run(scenario, "--set", "rounds=77", log="stopped.h5")
    mysim("resume", "stopped.h5", "--rounds", 200)
    assert_same_bits(mysim.datasets("stopped.h5"), mysim.datasets())
    audited = mysim.json("audit", "log.h5")["cases"][0]["decisions"]["south/mills"]
    assert (audited["best_position"], audited["gain"]["mean"]) == pytest.approx((8.75, 0.125), abs=0.01)


def test_the_outside_learner_works_for_a_provider(mysim):
    # A provider has no imbalance, so this rule never steps.
    provider = {"name": "p", "up_mw": 5, "up_cost": 55, "learner": {"type": "stepper"}}
    assert mysim.run(market(providers=[provider]))["cases"][0]["metrics"]["markup:p"]["mean"] == 0
