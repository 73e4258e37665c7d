import re

import jsonschema
import pytest
import yaml

from program import ROOT, market

SHIPPED = sorted((ROOT / "scenarios").glob("*.yaml"))


def test_every_command_has_help_with_examples(brpsim):
    commands = re.findall(r"^  ([a-z]+)  ", brpsim("--help").stdout, re.MULTILINE)
    assert {"run", "check", "list", "schema", "compare"} <= set(commands)
    for command in commands:
        assert f"Examples:\n  brpsim {command}" in brpsim(command, "--help").stdout
    assert "'compare'" in brpsim("compar", status=2).stderr


def test_check_estimates_without_writing(brpsim):
    estimate = brpsim.json("check", brpsim.write(market(rounds=5000)))
    assert [path.name for path in brpsim.folder.iterdir()] == ["scenario.yaml"]
    assert estimate["agent_steps"] == 2 * 3 * 4 * 5000 and estimate["seconds"] > 0
    brpsim.run(market(rounds=5000))
    assert 0.2 < (brpsim.folder / "log.h5").stat().st_size / estimate["log_bytes"] < 1.1


def test_the_schema_accepts_shipped_scenarios_and_refuses_mistakes(brpsim):
    schema = brpsim.json("schema")
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for path in SHIPPED:
        scenario = yaml.safe_load(path.read_text())
        validator.validate({key: str(value) if key == "start" else value for key, value in scenario.items()})
    for mistake in [{"rounds": 0}, {"round": 1}, {"designs": [{"type": "penalty"}]}, {"designs": [{"type": "duel"}]}]:
        assert not validator.is_valid(market(**mistake))


def test_list_gives_parameters(brpsim):
    designs = {design["name"]: design for design in brpsim.json("list", "designs")["designs"]}
    assert {"single", "dual", "two_price", "additive", "average", "penalty"} <= set(designs)
    assert designs["penalty"]["parameters"][0]["name"] == "k"
    assert "temperature" in brpsim("list").stdout


@pytest.mark.parametrize("topic", ["keys", "designs", "learners", "strategies", "metrics", "variables"])
def test_reference_pages_match_the_declarations(brpsim, topic):
    page = (ROOT / f"docs/reference/{topic}.md").read_text()
    assert page == brpsim("list", topic, "--markdown").stdout, "run tools/update-reference.sh"
