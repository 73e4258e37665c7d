#!/usr/bin/python3
"""Runs the three van der Veen scenarios and prints the figures behind each finding in docs/validation.md.

With --informed, their BRPs get information, as docs/information-findings.md describes.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterable

ROOT = Path(__file__).resolve().parents[2]
OWN_FORECASTS = [
    "rounds=20000",
    "burn_in=10000",
    "learners=[{type: best_response}]",
    "intraday={market: {impact: 0.2}}",
    "brps.*.options=[-0.1, 0.1]",
    "brps.*.information={own: 0.5}",
]
INFORMED = {
    "own forecasts": OWN_FORECASTS,
    "signals too": [*OWN_FORECASTS, "brps.*.information.system=0.5", "external_imbalance_mw={type: normal, sd: 50}"],
}


def brpsim(*arguments: object) -> Any:
    command = [str(ROOT / "build/release/brpsim"), *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def span(label: str, values: Iterable[float], form: str = ".0%") -> None:
    ordered = sorted(values)
    print(f"  {label}: {ordered[0]:{form}} to {ordered[-1]:{form}}")


def findings(cases: list[Any], audits: list[Any]) -> None:
    by_learner: dict[str, dict[str, Any]] = {}
    for case in cases:
        by_learner.setdefault(case["learner"], {})[case["design"]] = case
    markets = list(by_learner.values())

    def metric(case: Any, name: str = "brp_cost") -> float:
        return float(case["metrics"][name]["mean"])

    def rate(case: Any, group: str) -> float:
        return float(case["groups"][group]["cost_per_mwh"]["mean"])

    def spread(values: Iterable[float]) -> float:
        ordered = sorted(values)
        return ordered[-1] - ordered[0]

    long = [case["name"] for case in cases if case["metrics"]["system_imbalance_mw"]["low"] > 0]
    print(f"  system clearly long in {len(long)} of {len(cases)} cases:", ", ".join(long) if len(long) < 15 else "")
    for group in ("small", "large"):
        span(f"position of {group} BRPs", (case["groups"][group]["position"]["mean"] for case in cases), ".2%")
    print("  not settled:", [case["name"] for case in cases if not case["convergence"]["settled"]])
    for learner in by_learner:
        span(
            f"nash_gap over brp_cost, {learner}",
            (
                audit["nash_gap"]["mean"] / metric(case)
                for case, audit in zip(cases, audits)
                if case["learner"] == learner
            ),
            ".1%",
        )
    size = "abs_system_imbalance_mw"
    span(
        "spread of the mean |imbalance| across designs",
        (spread(metric(case, size) for case in market.values()) / metric(market["single"], size) for market in markets),
    )
    print("  orders by cost:", {" < ".join(sorted(market, key=lambda d: metric(market[d]))) for market in markets})
    print("  by system_cost:", {" < ".join(sorted(m, key=lambda d: metric(m[d], "system_cost"))) for m in markets})
    span(
        "system_cost, two_price against single",
        (metric(m["two_price"], "system_cost") / metric(m["single"], "system_cost") - 1 for m in markets),
    )
    for design in ("average", "two_price"):
        span(f"{design} against single", (metric(market[design]) / metric(market["single"]) - 1 for market in markets))
    span("cost per MWh, large over small", (rate(case, "large") / rate(case, "small") for case in cases), ".1f")
    for group in ("small", "large"):
        span(
            f"two_price over single, {group}",
            (rate(market["two_price"], group) / rate(market["single"], group) for market in markets),
            ".1f",
        )
    for group in ("small", "large"):
        span(
            f"two_price less single, per MWh, {group}",
            (rate(market["two_price"], group) - rate(market["single"], group) for market in markets),
            ".3f",
        )
    moves = [
        {
            group: spread(case["groups"][group]["position"]["mean"] for case in market.values())
            for group in ("small", "large")
        }
        for market in markets
    ]
    print(
        "  small BRPs' positions move more with the design under:",
        [learner for learner, move in zip(by_learner, moves) if move["small"] > move["large"]],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--informed", action="store_true")
    variants = INFORMED if parser.parse_args().informed else {"as shipped": []}
    for variant, changes in variants.items():
        for ladder in ("symmetric", "steep-up", "flat"):
            print(f"{ladder}, {variant}", flush=True)
            with tempfile.TemporaryDirectory() as scratch:
                log = Path(scratch) / "log.h5"
                scenario = ROOT / f"scenarios/van-der-veen-{ladder}.yaml"
                cases = brpsim("run", scenario, "-o", log, *(f"--set={change}" for change in changes))["cases"]
                findings(cases, brpsim("audit", log, "--rounds", 2000, "--no-strategies")["cases"])


if __name__ == "__main__":
    main()
