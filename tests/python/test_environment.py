import numpy as np
import pytest

from program import market, steady

package = pytest.importorskip("brpsim", reason="the Python package is not built")


@pytest.mark.parametrize("copies", [1, 3, 41])
def test_a_constant_action_replays_the_run_of_a_fixed_brp(brpsim, copies):
    scenario = market(replications=copies, day_ahead={"price": {"type": "normal", "mean": 50, "sd": 2}})
    brpsim.run(scenario, "--set", "brps.passive.learner.position=0.004")
    logged = brpsim.datasets()
    env = package.Environment(scenario, "passive", copies, case="nordic")
    observations, _ = env.reset()
    for round in range(200):
        assert observations[:, 0] == pytest.approx(round / 4 % 24)
        assert observations[:, 1] == pytest.approx(logged["nordic/rounds/day_ahead_price"][:, round], rel=1e-6)
        observations, rewards, terminated, truncated, info = env.step(np.full((copies, 1), 0.004))
        assert -rewards == pytest.approx(logged["nordic/agents/cost"][:, round, 3], rel=1e-6)
        assert observations[:, 2] == pytest.approx(logged["nordic/rounds/system_imbalance_mw"][:, round], rel=1e-6)
        assert info["brp_cost"] == pytest.approx(logged["nordic/rounds/brp_cost"][:, round], rel=1e-6)
        assert not terminated.any() and (truncated == (round == 199)).all()


def test_each_action_reaches_its_own_brp_and_market():
    env = package.Environment(market(brps=[{**steady("a", 1), "count": 3}]), ["a[2]", "a[0]"], 2, max_position=0.02)
    env.reset()
    env.step(np.zeros((2, 2)))
    observations, rewards, _, _, info = env.step([[-0.004, 0.001], [0.5, 0]])
    assert observations[:, 2:] == pytest.approx(np.array([[-2, 10, -4, 1], [21, -60, 20, 0]]))
    # A quarter of an hour, at 60 and at -10 against 50 day-ahead.
    assert info["cost"] == pytest.approx(np.array([[10, -2.5], [300, 0]]))
    assert rewards == pytest.approx([-7.5, -300])


def test_episodes_differ_unless_seeded_alike():
    env = package.Environment(market(rounds=1, burn_in=0), "small", 8)
    actions = env.action_space.sample()
    assert env.reset(seed=5)[0] in env.observation_space
    first = env.step(actions)[1]
    _, rewards, _, truncated, _ = env.step(actions)
    assert not rewards.any() and not truncated.any()
    assert (env.step(actions)[1] != first).all()
    env.reset(seed=5)
    assert (env.step(actions)[1] == first).all()


@pytest.mark.parametrize("controlled", [[], "smal", "small[3]", "small[]", "small[-1]", "]", ["small", "small[1]"]])
def test_unknown_or_repeated_brps_are_refused(controlled):
    with pytest.raises(package.InputError, match="controlled"):
        package.Environment(market(), controlled)


def test_bad_steps_are_refused():
    env = package.Environment(market(), "small", 2)
    with pytest.raises(package.InputError, match="reset"):
        env.step(np.zeros((2, 3)))
    env.reset()
    for actions in [np.zeros((3, 2)), np.full((2, 3), np.nan), "long"]:
        with pytest.raises(package.InputError, match="actions"):
            env.step(actions)


def test_the_example_beats_a_brp_that_stays_at_zero():
    import train_policy

    env = train_policy.make_environment()
    weights = train_policy.train(env)
    savings = train_policy.mean_costs(env, np.zeros(3), 99) - train_policy.mean_costs(env, weights, 99)
    assert savings.mean() > 5 * savings.std() / np.sqrt(len(savings))
    assert weights[1] < 0  # it leans against the system
