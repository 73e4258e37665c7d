"""Every example of the manual and of --help, and every shipped scenario, runs."""
import re

import pytest

from downloads import write_downloads
from exemptions import EXEMPTIONS, is_exempt
from manual import PAGES, examples, name_of, shell_commands
from program import PROGRAM, ROOT
from reader import SHELLS, Reader, command_names, help_examples, steps_of

STUDY = f"{ROOT}/scenarios/settlement-designs.yaml"
HELP_TOPICS = [[], *([name] for name in command_names())]


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    folder = tmp_path_factory.mktemp("downloads")
    write_downloads(folder)
    return folder


@pytest.fixture
def reader(tmp_path, downloads):
    return Reader(tmp_path, downloads)


@pytest.mark.parametrize("page", [page for page in PAGES if any(steps_of(page.read_text()))], ids=name_of)
def test_a_page_can_be_followed(reader, page):
    if "```python" in page.read_text() and not (PROGRAM.parent / "python").is_dir():
        pytest.skip("built without Python")
    reader.follow((f"{name_of(page)}:{line}", command) for line, command in steps_of(page.read_text()))


def test_the_tutorial_shows_what_the_program_prints(brpsim):
    blocks = examples((ROOT / "docs/tutorial.md").read_text())
    (own,) = [block.text for block in blocks if block.language == "yaml"]
    brpsim("init", "settlement-designs")
    printed = brpsim("run", "settlement-designs.yaml").stdout + brpsim("run", brpsim.write(own)).stdout
    shown = [line for block in blocks if block.language == "text" for line in block.text.splitlines()]
    assert shown and not set(shown) - set(printed.splitlines())


def test_the_readme_shows_what_the_program_prints(brpsim):
    (shown,) = [block.text for block in examples((ROOT / "README.md").read_text()) if block.language == "text"]
    brpsim("init", "synthetic-record")
    printed = brpsim("assess", "synthetic-record.csv", "--today", "two_price", "--reform", "single").stdout
    assert printed.startswith(shown)


def test_the_round_worked_out_by_hand_is_the_programs(brpsim):
    page = (ROOT / "docs/round.md").read_text()
    (scenario,) = [brpsim.write(block.text) for block in examples(page) if block.language == "yaml"]
    gains = re.findall(r"^\| \w[^|]*\|[^|]+\| ([-+]?\d+) \| ([-+]?\d+) \|$", page, re.MULTILINE)
    for case, by_hand in zip(brpsim.json("run", scenario)["cases"], zip(*gains), strict=True):
        assert [gain["mean"] for gain in case["gains"].values()] == pytest.approx(list(map(float, by_hand)), abs=0.01)
    without = brpsim.json("run", scenario, "--force", "--set", "brps.trader.learner.position=0")["cases"][0]
    assert f"{without['metrics']['system_cost']['mean']:,.0f} EUR" in page


def preparations(command, text):
    """Makes the files that an example of --help takes for granted."""
    own = {
        "optimize": "pareto-front",
        "auction": "auctions/example-12-2",
        "equilibrium": "equilibria/glachant-saguan-table-2",
    }
    scenario = ROOT / f"scenarios/{own.get(command, 'settlement-designs')}.yaml"
    if command not in ("", "init"):
        yield f"cp {ROOT}/scenarios/*.yaml {ROOT}/scenarios/*/*.yaml {ROOT}/scenarios/*.csv ."
        yield f"cp {scenario} study.yaml && cp {scenario} market.yaml"
    if command == "merge":
        yield from (f"brpsim run {STUDY} --shard {shard}/2 -o study-{shard}.h5" for shard in range(2))
    elif command not in ("", "init", "run") and (logs := set(re.findall(r"[\w-]+\.h5", text))):
        yield f"brpsim run {STUDY} -o prepared.h5"
        yield from (f"cp prepared.h5 {log}" for log in logs)


@pytest.mark.parametrize("topic", HELP_TOPICS, ids=lambda topic: " ".join(["brpsim", *topic]))
def test_the_examples_of_help_run(reader, topic):
    commands = [command for command in help_examples(*topic) if not is_exempt(command)]
    assert commands
    reader.follow(("--help", command) for command in [*preparations("".join(topic), " ".join(commands)), *commands])


@pytest.mark.parametrize(
    "page, message",
    [
        ("```sh\nbrpsim list\nbrpsim list \\\n  desings && true\nbrpsim list\n```", "desings"),
        ("Type `brpsim run\nabsent.yaml`.", "absent.yaml"),
        ("```yaml\nround: 5\n```", "'round'"),
        ("```yaml\n# own.yaml\nrounds: 5\n```", "own.yaml"),
        ("```python\nprint(1 / 0)\n```", "ZeroDivisionError"),
        ("```sh\nno-such-tool\n```", "command not found"),
    ],
)
def test_a_broken_example_is_noticed(reader, page, message):
    with pytest.raises(AssertionError, match=message):
        reader.follow(steps_of(page))


def test_every_exemption_is_needed():
    texts = [command for topic in HELP_TOPICS for command in help_examples(*topic)]
    for example in (example for page in PAGES for example in examples(page.read_text())):
        if example.language != "inline":
            texts += shell_commands(example.text) if example.language in SHELLS else [example.text]
    assert [pattern for pattern in EXEMPTIONS if not any(re.match(pattern, text) for text in texts)] == []
