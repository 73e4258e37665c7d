#!/usr/bin/python3
"""Measures brpsim's speed and memory. Needs `tools/setup/install.sh bench` and an otherwise idle machine."""
import argparse
import tempfile
from pathlib import Path
from typing import Callable

import assessment
import auctions
import chain
import designs
import environment
import learners
import logs
import long_runs
import parties
import portfolios
import reading
import scaling
import workload
from harness import ROOT, Bench

Sections = dict[str, Callable[[Bench], None]]
TARGETS: Sections = {
    "baseline": workload.against_baseline,
    "threads": scaling.two_threads,
    "learners": learners.each_learner,
    "parties": parties.providers_and_strategies,
    "vectors": workload.narrow_vectors,
    "designs": designs.each_design,
    "sizes": scaling.other_sizes,
    "log-rounds": logs.level_rounds,
    "log-agents": logs.level_agents,
    "memory": workload.memory,
    "assess": assessment.a_year_and_two_reforms,
    "check": long_runs.check_answers,
    "cases": long_runs.many_cases,
    "bits": logs.instruction_sets,
}
OTHERS: Sections = {
    "environment": environment.steps,
    "report": long_runs.large_report,
    "rounds": long_runs.many_rounds,
    "checkpoints": long_runs.checkpoints,
    "reading": reading.series,
    "bids": reading.bids,
    "auctions": auctions.large_auctions,
    "book": chain.order_book,
    "blocks": chain.block_orders,
    "unlike": portfolios.unlike_brps,
    "position": portfolios.a_year_of_positions,
}
SECTIONS = TARGETS | OTHERS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--targets", action="store_true", help="only the sections up to 'bits', which have targets")
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/brpsim")
    parser.add_argument(
        "--reference",
        type=Path,
        default=ROOT.parent / "shared/bench",
        help="the folder with workload.yaml and baseline.py",
    )
    parser.add_argument("--repeats", type=int, default=5, help="tries per timing; the median counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()}; choose from {', '.join(SECTIONS)}")
    if not (arguments.reference / "workload.yaml").exists():
        parser.error(f"{arguments.reference} has no workload.yaml; name its folder with --reference")
    for name in arguments.sections or (TARGETS if arguments.targets else SECTIONS):
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            SECTIONS[name](Bench(arguments.program, arguments.reference, Path(scratch), arguments.repeats))


if __name__ == "__main__":
    main()
