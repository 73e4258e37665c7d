"""The environments in the conventions of Gymnasium, Stable-Baselines3 and PettingZoo, as their manuals give them."""
import runpy

import numpy as np
import pytest

from informed import Informed
from program import ROOT, market

package = pytest.importorskip("brpsim", reason="the Python package is not built")

SCENARIO = market(rounds=3, burn_in=0)


def test_the_vector_environment_has_masks_and_a_seeded_generator():
    draws = []
    for _ in range(2):
        env = package.Environment(SCENARIO, "passive", 2)
        env.reset(seed=5)
        draws.append(env.np_random.random())
    assert draws == [np.random.default_rng(5).random()] * 2
    info = env.step(np.zeros((2, 1)))[4]
    assert all(info[f"_{name}"].tolist() == [True, True] for name in info if not name.startswith("_"))


def vector_episode(controlled, action):
    env = package.Environment(SCENARIO, controlled, 1)
    env.reset(seed=5)
    return [env.step([action]) for _ in range(3)]


def test_a_single_environment_is_one_market_of_the_vector():
    from brpsim.gym import SingleEnvironment

    env = SingleEnvironment(SCENARIO, "passive")
    assert env.observation_space.contains(env.reset(seed=5)[0])
    for observations, rewards, _, truncated, _ in vector_episode("passive", [0.01]):
        step = env.step([0.01])
        assert (step[0] == observations[0]).all() and step[1:4] == (rewards[0], False, truncated[0])
    with pytest.raises(package.InputError, match="reset"):
        env.step([0])


def test_a_vec_env_starts_the_next_episode_at_once():
    from brpsim.sb3 import MarketVecEnv

    env = MarketVecEnv(SCENARIO, "passive", 1)
    env.seed(5)
    first = env.reset()
    observations, rewards, dones, infos = [env.step(np.array([[0.01]])) for _ in range(3)][-1]
    last = vector_episode("passive", [0.01])[-1]
    assert dones.all() and infos[0]["TimeLimit.truncated"] and rewards == pytest.approx(last[1])
    assert (infos[0]["terminal_observation"] == last[0][0]).all() and observations[0, 0] == first[0, 0]


def test_each_agent_of_a_parallel_environment_has_its_own_view_and_reward():
    from brpsim.zoo import ParallelEnvironment

    env = ParallelEnvironment(SCENARIO, "small")
    env.reset(seed=5)
    first, second, _ = agents = list(env.agents)
    assert not any(second in name for name in env.observation_names(first))
    for *_, info in vector_episode("small", [0, 0.01, 0.02]):
        observations, rewards, *_ = env.step({agent: [0.01 * k] for k, agent in enumerate(agents)})
        assert list(rewards.values()) == pytest.approx(-info["cost"][0])
        assert env.observation_space(first).contains(observations[first])
    assert env.agents == []


def test_the_pytorch_example_learns_the_equilibrium(tmp_path):
    pytest.importorskip("torch")
    example = runpy.run_path(str(ROOT / "tools/python/examples/train_torch.py"))
    shares = example["train"](steps=600, markets=256)
    assert shares == pytest.approx((Informed().a, Informed().b), rel=0.1)
    assert example["audit"](*shares, tmp_path / "log.h5")["cases"][0]["nash_gap_share"] < 0.02
