"""Reads the manual's pages: their blocks, commands, links and anchors."""
import re
import subprocess
from dataclasses import dataclass

from program import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
CODE = re.compile(r"`([^`]+)`")


@dataclass
class Example:
    line: int
    language: str  # of the block, or "inline"
    text: str


def name_of(page):
    return str(page.relative_to(ROOT))


def prose(text):
    """The text without its blocks, and with its line numbers."""
    return FENCE.sub(lambda block: "\n" * block[0].count("\n"), text)


def examples(text):
    """Blocks and inline code, in the order of the page."""

    def line(match):
        return match.string.count("\n", 0, match.start()) + 1

    blocks = [Example(line(m) + 1, m[2], re.sub(f"(?m)^{m[1]}", "", m[3])) for m in FENCE.finditer(text)]
    inline = [Example(line(m), "inline", " ".join(m[1].split())) for m in CODE.finditer(prose(text))]
    return sorted(blocks + inline, key=lambda example: example.line)


def shell_commands(text):
    """Each command of a shell block, however many lines it takes. A script with a #! line is one."""
    if text.startswith("#!"):
        return [text]
    commands, pending = [], ""
    for line in text.splitlines(keepends=True):
        pending += line
        if line.endswith("\\\n") or subprocess.run(["bash", "-n"], input=pending.encode(), capture_output=True).stderr:
            continue
        if pending.strip() and not pending.lstrip().startswith("#"):
            commands.append(pending.strip())
        pending = ""
    assert not pending, f"not valid shell: {pending}"
    return commands


def links(text):
    return re.findall(r"\]\(([^)\s]+)\)", CODE.sub("", prose(text)))


def anchors(text):
    """As GitHub makes them from the headings."""
    found = []
    for heading in re.findall(r"^#+ (.*)", prose(text), re.MULTILINE):
        slug = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        repeats = sum(earlier == slug for earlier, _ in found)
        found.append((slug, f"{slug}-{repeats}" if repeats else slug))
    return {anchor for _, anchor in found}
