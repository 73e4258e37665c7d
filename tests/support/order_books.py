"""States auction scenarios briefly."""


def orders(*rows):
    return [dict(zip(["party", "mw", "price", "node"], row)) for row in rows]


def loads(*rows):
    return [dict(zip(["party", "mw", "node"], row)) for row in rows]


def lines(*rows):
    return [dict(zip(["from", "to", "limit_mw", "reactance"], row)) for row in rows]


def clear(brpsim, **auction):
    result = brpsim.json("auction", brpsim.write({"version": 1, "auction": auction}))
    assert abs(result.get("ledger_residual", 0)) < 1e-3
    return result


def prices(result, node="system"):
    return [period["prices"][node] for period in result["periods"]]


def totals(result):
    return {name: party["total"] for name, party in result["parties"].items()}
