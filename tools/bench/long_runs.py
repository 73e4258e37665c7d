"""Many cases, many rounds and checkpoints."""

from harness import ROOT, Bench, Scenario, show


def small_market(bench: Bench, **changes: object) -> Scenario:
    scenario = bench.workload(**changes)
    scenario["brps"] = [{**scenario["brps"][1], "count": 5}]
    return scenario


def many_cases(bench: Bench) -> None:
    for cases in (1000, 10000):
        sweep = {"grid": {"day_ahead.price": {"from": 46, "to": 54, "count": cases}}}
        timing = bench.run(small_market(bench, rounds=200, burn_in=100, replications=2, sweep=sweep), repeats=1)
        show(f"{cases} cases (under 80 MB)", f"{1000 * timing.seconds / cases:.1f} ms a case, {timing.peak_mb:.0f} MB")
        timing = bench.command("compare", bench.scratch / "log.h5", "--json", repeats=1)
        show("comparing them alone", f"{1000 * timing.seconds / cases:.1f} ms a case, {timing.peak_mb:.0f} MB")


def check_answers(bench: Bench) -> None:
    studies = bench.command("init", "--json", repeats=1).json()["studies"]
    names = [study["name"] for study in studies if study["command"] == "run" and not study["downloads"]]
    seconds = {name: bench.command("check", ROOT / f"scenarios/{name}.yaml").seconds for name in names}
    slowest = max(names, key=lambda name: seconds[name])
    show("the slowest check of a shipped study (2 s, or shows progress)", f"{seconds[slowest]:.2f} s, {slowest}")


def many_rounds(bench: Bench) -> None:
    for rounds in (10**6, 10**8):
        timing = bench.run(
            small_market(bench, rounds=rounds, replications=1, log={"level": "rounds", "every": 100}), repeats=1
        )
        show(f"{rounds:.0e} rounds", f"{1e9 * timing.seconds / rounds:.0f} ns a round, {timing.peak_mb:.0f} MB")


def checkpoints(bench: Bench) -> None:
    scenario = bench.workload(rounds=400000, replications=8)
    without, every_second = (bench.run(scenario, "--checkpoint", seconds).seconds for seconds in (1000000, 1))
    show("a checkpoint every second, 60 times the default rate", f"{every_second / without - 1:+.1%} time")


def large_report(bench: Bench) -> None:
    prices = {"type": "normal", "mean": 50, "sd": 10}
    scenario = small_market(
        bench,
        rounds=550000,
        replications=64,
        log={"level": "rounds"},
        day_ahead={"price": prices},
        external_imbalance_mw={"type": "normal", "sd": 30},
    )
    scenario["balancing"]["relative_to_day_ahead"] = True
    bench.run(scenario, threads=2, repeats=1)
    log, page = bench.scratch / "log.h5", bench.scratch / "page.html"
    timing = bench.command("report", log, "-o", page, repeats=1)
    show(
        f"a report on a log of {log.stat().st_size / 1e9:.1f} GB",
        f"{timing.seconds:.0f} s, {timing.peak_mb:.0f} MB; the page has {page.stat().st_size / 1e6:.1f} MB",
    )
