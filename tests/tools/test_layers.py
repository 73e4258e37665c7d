"""Includes follow the layers of docs/architecture.md."""
import graphlib
import re
from collections import defaultdict

import pytest

from program import ROOT

LAYERS = ["engine", "markets", "agents", "scenarios", "tools"]


@pytest.fixture(scope="module")
def included():
    """The folders that each folder includes from."""
    found = defaultdict(set)
    for path in (path for layer in LAYERS for path in (ROOT / layer).rglob("*.?pp")):
        folder = path.parent.relative_to(ROOT).as_posix()
        found[folder] |= set(re.findall(r'^#include "(.+)/[^/]+"', path.read_text(), re.MULTILINE)) - {folder}
    return found


def test_no_layer_includes_a_higher_one(included):
    def rank(folder):
        return LAYERS.index(folder.split("/")[0])

    assert not [(folder, other) for folder in included for other in included[folder] if rank(other) > rank(folder)]


def test_no_folders_include_each_other_even_through_others(included):
    assert set(graphlib.TopologicalSorter(included).static_order()) >= set(included)


def test_the_studies_are_not_mixed_with_code():
    assert {path.relative_to(ROOT / "scenarios").parts[0] for path in ROOT.glob("scenarios/**/*.?pp")} == {"src"}
