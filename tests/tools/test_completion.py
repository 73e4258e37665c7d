"""Asks each shell what it would offer."""
import os
import pty
import shlex
import shutil
import subprocess

import pytest


def in_bash(script, line):
    words = line.split(" ")
    call = f"""source {script}; COMP_WORDS=({shlex.join(words)}); COMP_CWORD={len(words) - 1}
        _brpsim {shlex.join([words[0], words[-1], words[-2]])}; echo "${{COMPREPLY[@]}}" """
    return subprocess.check_output(["bash", "-c", call], cwd=script.parent, text=True).split()


def in_fish(script, line):
    call = f"source {script}; complete -C {shlex.quote(line)}"
    offers = subprocess.check_output(["fish", "--no-config", "-c", call], cwd=script.parent, text=True)
    return [offer.split("\t")[0] for offer in offers.splitlines()]


def in_zsh(script, line):
    """It completes only at a terminal. The line is typed with a tab and then run, by a function that keeps it."""
    (script.parent / ".zshrc").write_text(
        f"autoload -U compinit; compinit -u -D; source {script}\n"
        'brpsim() { print -r -- "$@[-1]" > completed.txt; exit }\n'
    )
    ours, theirs = pty.openpty()
    os.write(ours, f"{line}\t\n".encode())
    variables = {**os.environ, "ZDOTDIR": str(script.parent), "TERM": "xterm"}
    # In a session of its own, it cannot take over the terminal that runs the tests.
    terminal = {"stdin": theirs, "stdout": theirs, "start_new_session": True}
    subprocess.run(["zsh", "-di"], cwd=script.parent, env=variables, timeout=60, **terminal)
    os.close(ours)
    os.close(theirs)
    return (script.parent / "completed.txt").read_text().split()


@pytest.mark.parametrize("shell, offers", [("bash", in_bash), ("zsh", in_zsh), ("fish", in_fish)])
@pytest.mark.parametrize(
    "line, word",
    [
        ("brpsim backt", "backtest"),
        ("brpsim run --thr", "--threads"),
        ("brpsim init settlem", "settlement-designs"),
        ("brpsim list learn", "learners"),
        ("brpsim settle --design nether", "netherlands"),
        ("brpsim run stu", "study.yaml"),
    ],
)
def test_a_shell_completes(brpsim, shell, offers, line, word):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    brpsim.write("", "study.yaml")
    script = brpsim.folder / brpsim.write(brpsim("completion", shell).stdout, "script")
    assert [offer.rstrip("=") for offer in offers(script, line)] == [word]
