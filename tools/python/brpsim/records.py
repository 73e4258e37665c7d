"""The commands that read data files. They run the program that comes with the package, and return its JSON."""
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, Mapping, Sequence

from ._arguments import FilePath, as_yaml
from ._core import InputError
from ._native import pass_on

PROGRAM = str(Path(__file__).with_name("_program"))
Design = FilePath | Mapping[str, Any]


def assess(*files: FilePath, today: Design, reforms: Design | Sequence[Design], **options: object) -> dict[str, Any]:
    """What each reform would change. `options` are those of 'brpsim assess'; a list repeats one."""
    return _json_of("assess", files, {"today": today, "reform": reforms, **options})


def position(*files: FilePath, schedule: FilePath, meter: FilePath, **options: object) -> dict[str, Any]:
    """What a party would have gained by taking positions. `options` are those of 'brpsim position'."""
    return _json_of("position", files, {"schedule": schedule, "meter": meter, **options})


def main() -> None:
    os.execv(PROGRAM, ["brpsim", *sys.argv[1:]])


def _json_of(command: str, files: Sequence[FilePath], options: Mapping[str, object]) -> dict[str, Any]:
    arguments = [PROGRAM, command, "--json"]
    for name, given in options.items():
        option = "--" + name.replace("_", "-")
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is True:
                arguments.append(option)
            elif value is not None and value is not False:
                arguments += [option, as_yaml(value) if isinstance(value, Mapping) else str(value)]
    arguments += [os.path.abspath(file) for file in files]
    done = subprocess.run(arguments, capture_output=True, text=True)
    if done.returncode != 0:
        raise (InputError if done.returncode == 2 else RuntimeError)(done.stderr.strip())
    result: dict[str, Any] = json.loads(done.stdout)
    pass_on(result["warnings"])
    return result
