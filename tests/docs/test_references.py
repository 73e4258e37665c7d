"""What the manual points to exists, and it leaves out no page, command or study."""
import re

import pytest

from manual import PAGES, anchors, examples, links, name_of
from program import ROOT
from reader import PLACEHOLDER, command_names, help_of

each_page = pytest.mark.parametrize("page", PAGES, ids=name_of)


def inline_code(page):
    return [example.text for example in examples(page.read_text()) if example.language == "inline"]


def targets(page):
    for link in links(page.read_text()):
        if not re.match(r"https?:", link):
            path, _, anchor = link.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


@each_page
def test_links_and_paths_resolve(page):
    for path, anchor in targets(page):
        assert path.exists(), path
        assert not anchor or anchor in anchors(path.read_text())
    for code in inline_code(page):
        path = re.match(r"(\.ci|agents|docs|engine|markets|scenarios|tests|tools)/[\w./-]*(/|\.\w+)(?= |$)", code)
        assert not path or (ROOT / path[0]).exists()


@each_page
def test_commands_and_options_in_the_text_exist(page):
    everything = help_of() + "".join(map(help_of, command_names()))
    for code in inline_code(page):
        words = code.removeprefix("brpsim ").split()
        if code.startswith("brpsim ") and not PLACEHOLDER.match(words[0]):
            assert words[0] in command_names() or words[0].startswith("--")
        if words[0] in command_names() or code.startswith("--"):
            known = help_of(words[0]) if words[0] in command_names() else everything
            assert set(re.findall(r"--[a-z-]+", code)) <= set(re.findall(r"--[a-z-]+", known)), code


def test_every_page_can_be_reached():
    from_readme = {path for path, _ in targets(ROOT / "README.md")}
    assert set((ROOT / "docs").glob("*.md")) <= from_readme
    assert set(PAGES[1:]) <= {path for page in PAGES for path, _ in targets(page)}


def test_every_command_and_option_is_documented():
    overview = re.findall(r"^\|[^|]*\| `([a-z]+)` \|", (ROOT / "docs/commands.md").read_text(), re.MULTILINE)
    assert sorted(overview) == sorted(command_names())
    blocks = [block.text.strip() for block in examples((ROOT / "docs/reference/commands.md").read_text())]
    assert blocks == [help_of(name).strip() for name in command_names()], "run tools/update-reference.sh"


def test_every_shipped_scenario_is_listed():
    listed = {path for path, _ in targets(ROOT / "docs/studies.md")}
    assert [path for path in (ROOT / "scenarios").rglob("*.yaml") if not {path, path.parent} & listed] == []


def test_docs_named_in_scenarios_exist():
    named = {
        name for path in ROOT.glob("scenarios/**/*.yaml") for name in re.findall(r"docs/\S+\.md", path.read_text())
    }
    assert named and all((ROOT / name).exists() for name in named)
