"""Stands in for `brpsim` on the PATH: the real program with the same arguments, and less work to do."""
import json
import os
import sys
from pathlib import Path

import yaml

REPLICATIONS = 2
# Rounds otherwise stay as they are, because examples name windows of them.
MOST_ROUNDS = 30000


def last_case_only(path):
    """Each case of the supply-function game is a long search."""
    scenario = yaml.safe_load(path.read_text()) if path.is_file() else {}
    if scenario.get("equilibrium", {}).get("model") != "supply_function":
        return {}
    settings = {"equilibrium.penalty": scenario["equilibrium"]["penalty"][-1:]}
    if "sweep" in scenario:
        sweep = scenario["sweep"]
        settings["sweep"] = {kind: {key: values[-1:] for key, values in sweep[kind].items()} for kind in sweep}
    return settings


def settings_for(command, arguments):
    if command == "run":
        return {"replications": REPLICATIONS}
    if command == "optimize":
        return {"replications": REPLICATIONS, "rounds": 1000, "burn_in": 500, "optimize.evaluations": 8}
    if command == "equilibrium":
        return last_case_only(Path(arguments[1]))
    return {}


def shortened(arguments):
    if not arguments or "--help" in arguments:
        return arguments
    command = arguments[0]
    if command == "resume":
        most = {"--rounds": MOST_ROUNDS, "--replications": REPLICATIONS + 1}
        pairs = zip(["", *arguments], arguments)
        return [str(min(int(word), most[option])) if option in most else word for option, word in pairs]
    if command == "audit" and "--rounds" not in arguments:
        return [*arguments, "--rounds", "200"]
    if command == "assess" and "--settings" not in arguments:
        return [*arguments, "--settings", "1"]
    if command == "report" and "--no-audit" not in arguments:
        return [*arguments, "--no-audit"]
    for key, value in settings_for(command, arguments).items():
        arguments = [*arguments, "--set", f"{key}={json.dumps(value)}"]
    return arguments


if __name__ == "__main__":
    os.execv(sys.argv[1], [sys.argv[1], *shortened(sys.argv[2:])])
