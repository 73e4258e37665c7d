"""Follows examples as a reader would: in order, in one shell, in a folder that holds only data files."""
import os
import re
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path

import yaml

from exemptions import is_exempt
from manual import examples, shell_commands
from program import PROGRAM, ROOT

SHELLS = {"sh", "bash", "shell"}
PLACEHOLDER = re.compile(r"\b[A-Z]{3,}\b|\.\.\.")


@cache
def help_of(*command):
    return subprocess.run([PROGRAM, *command, "--help"], check=True, capture_output=True, text=True).stdout


def command_names():
    return re.findall(r"^  ([a-z]+)  ", help_of(), re.MULTILINE)


def help_examples(*command):
    return shell_commands(help_of(*command).split("Examples:\n")[1].rstrip() + "\n")


def is_complete(inline):
    """Whether code in the text is a command to type, rather than its name or its pattern."""
    words = inline.split()
    if words[0] != "brpsim" or len(words) == 1 or PLACEHOLDER.search(inline):
        return False
    arguments = [word for word in words[2:] if not word.startswith("-") or word == "--help"]
    return bool(arguments) or words[1] not in command_names() or "REQUIRED" not in help_of(words[1])


def command_for(scenario):
    return next((command for command in ("auction", "equilibrium") if command in scenario), "run")


def saving(name, text):
    return f"printf %s {shlex.quote(text)} > {name}"


def steps_of(text):
    """The line and the shell command of everything to do on a page."""
    base = ROOT / "scenarios/settlement-designs.yaml"
    for example in examples(text):
        commands = []
        if example.language in SHELLS:
            commands = shell_commands(example.text)
        elif is_exempt(example.text):
            pass
        elif example.language == "inline" and is_complete(example.text):
            commands = [example.text]
        elif example.language == "python":
            commands = [f"{sys.executable} -c {shlex.quote(example.text)}"]
        elif example.language == "yaml":
            keys = yaml.safe_load(example.text)
            command = command_for(keys)
            named = re.match(r"# (\S+\.yaml)\n", example.text)
            name = named[1] if named else f"line-{example.line}.yaml"
            if named or command != "run" or keys.keys() & {"version", "extends"}:
                log = f" -o line-{example.line}.h5" if command == "run" else ""
                commands = [saving(name, example.text), f"brpsim {command} {name}{log}"]
                base = name if named else base
            else:
                commands = [saving(name, f"extends: {base}\n{example.text}"), f"brpsim check {name}"]
        yield from ((example.line, command) for command in commands if not is_exempt(command))


class Reader:
    def __init__(self, folder, downloads):
        self.folder = folder / "work"
        self.folder.mkdir()
        for path in downloads.iterdir():
            (self.folder / path.name).symlink_to(path)
        self.home = folder / "home"
        wrapper = self.home / "bin/brpsim"
        wrapper.parent.mkdir(parents=True)
        program = shlex.join([sys.executable, str(Path(__file__).with_name("shortened.py")), str(PROGRAM)])
        wrapper.write_text(f'#!/bin/sh\nexec {program} "$@"\n')
        wrapper.chmod(0o755)

    def follow(self, steps):
        """Runs pairs of a place and a command up to the first failure, and returns what they printed."""
        script = ""
        for place, command in steps:
            # `bash -e` alone would go on after a failure on the left of &&.
            script += f"echo {shlex.quote(f'@ {place}: {command}')} >&2\n{command}\ntest $? = 0\n"
        environment = {
            **os.environ,
            "HOME": str(self.home),
            "PATH": f"{self.home / 'bin'}:{os.environ['PATH']}",
            "PYTHONPATH": str(PROGRAM.parent / "python"),
            "MPLBACKEND": "agg",
        }
        result = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", script],
            cwd=self.folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0, result.stderr.rsplit("\n@ ", 1)[-1]
        return result.stdout
