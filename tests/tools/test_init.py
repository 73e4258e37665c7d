import yaml

from program import ROOT

SHIPPED = {path.stem: path for path in (ROOT / "scenarios").rglob("*.yaml") if "downloads" not in path.parts}


def test_every_shipped_study_is_listed_and_written_with_its_comments(brpsim):
    studies = brpsim.json("init")["studies"]
    assert sorted(study["name"] for study in studies) == sorted(SHIPPED)
    for study in studies:
        assert study["purpose"], study["name"]
        brpsim("init", study["name"], "--force")
        assert (brpsim.folder / f"{study['name']}.yaml").read_text() == SHIPPED[study["name"]].read_text()


def test_an_edited_file_is_never_lost(brpsim):
    base = yaml.safe_load(SHIPPED["pareto-front"].read_text())["extends"]
    brpsim.write("# mine\n", base)
    assert "--force" in brpsim("init", base, status=2).stderr
    assert "not the shipped one" in brpsim("init", "pareto-front").stderr
    brpsim("init", "pareto-front", "--force")
    assert (brpsim.folder / base).read_text() == "# mine\n"


def test_a_study_brings_its_base_and_names_its_downloads(brpsim):
    assert brpsim.json("init", "pareto-front")["written"] == ["pareto-front.yaml", "own-formula.yaml"]
    assert "downloads/smard_day_ahead_hourly_2023.csv" in brpsim("init", "belgium-2023").stdout


def test_a_misspelt_name_gets_a_suggestion(brpsim):
    assert "'settlement-designs'" in brpsim("init", "setlement-designs", status=2).stderr
    assert list(brpsim.folder.iterdir()) == []
