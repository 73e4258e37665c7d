"""Lists of unlike BRPs, and the position backtest."""
import random
from datetime import datetime, timedelta

from assessment import year_of_quarter_hours
from harness import Bench, show


def unlike_brps(bench: Bench) -> None:
    draw, group = random.Random(1), bench.workload()["brps"][0]
    unlike = [{**group, "name": f"brp{k}", "count": 1, "size_mw": draw.uniform(2, 18),
               "error": {"type": "normal", "sd": draw.uniform(0.01, 0.04)}} for k in range(1000)]
    for rounds in (4000, 40000):  # each group's history costs the same, however long the run
        like = bench.workload(brps=[{**group, "count": 1000, "size_mw": 10}], rounds=rounds, burn_in=2000,
                              replications=16)
        each_like, each_unlike = bench.in_turns(*map(bench.step_seconds, [like, {**like, "brps": unlike}]))
        show(f"1,000 unlike BRPs over like ones, {rounds} rounds (at most 3)", f"{each_unlike / each_like:.1f}")


def a_year_of_positions(bench: Bench) -> None:
    draw, start, own = random.Random(1), datetime(2030, 1, 1), bench.scratch / "own.csv"
    rows = (f"{start + timedelta(minutes=15 * at):%Y-%m-%dT%H:%MZ},20,{draw.gauss(20, 2):.2f}" for at in range(35040))
    own.write_text("\n".join(["time,plan [MW],meter [MW]", *rows]))
    timing = bench.command("position", year_of_quarter_hours(bench), "--schedule", own, "--schedule-column", "plan",
                           "--meter", own, "--meter-column", "meter", "--battery", "{mw: 10, mwh: 20}")
    show("a year of quarter-hours, with a battery (under 5 s)", f"{timing.seconds:.1f} s")
