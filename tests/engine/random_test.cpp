#include <Random123/philox.h>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <random>

#include "engine/random/noise.hpp"
#include "engine/statistics/estimate.hpp"
#include "tests/support/instruction_sets.hpp"

namespace brpsim {
namespace {

std::vector<double> sample(Distribution distribution, std::size_t members, std::int64_t rounds) {
  RandomStream stream(Batch(7, {0}), "test", members, distribution);
  std::vector<double> values;
  for (std::int64_t round = 0; round < rounds; ++round) {
    const float* draws = stream.draws(round);
    values.insert(values.end(), draws, draws + members);
  }
  return values;
}

// A chi-squared test whose bins reach out to 1 in 100,000 on both sides, and a check of each far tail's count.
void check_distribution(const std::vector<double>& values, const std::function<double(double)>& quantile) {
  std::vector<double> edges{1e-5, 1e-4, 1e-3};
  for (int percent = 1; percent < 100; ++percent) edges.push_back(percent / 100.0);
  edges.insert(edges.end(), {1 - 1e-3, 1 - 1e-4, 1 - 1e-5});
  std::vector<double> limits(edges.size());
  std::ranges::transform(edges, limits.begin(), quantile);
  std::vector<double> counts(edges.size() + 1);
  for (const double value : values) ++counts[std::ranges::lower_bound(limits, value) - limits.begin()];
  edges.push_back(1);
  double statistic = 0;
  for (std::size_t bin = 0; bin < counts.size(); ++bin) {
    const double expected = static_cast<double>(values.size()) * (edges[bin] - (bin > 0 ? edges[bin - 1] : 0));
    statistic += std::pow(counts[bin] - expected, 2) / expected;
    CHECK(std::abs(counts[bin] - expected) < 4.5 * std::sqrt(expected));
  }
  CHECK(statistic < boost::math::quantile(boost::math::chi_squared(static_cast<double>(counts.size() - 1)), 0.999));
}

double correlation(std::span<const double> a, std::span<const double> b) {
  const double mean_a = mean_of(a);
  const double mean_b = mean_of(b);
  double products = 0;
  for (std::size_t i = 0; i < a.size(); ++i) products += (a[i] - mean_a) * (b[i] - mean_b);
  return products / static_cast<double>(a.size() - 1) / sd_of(a) / sd_of(b);
}

double lagged_correlation(std::span<const double> values, std::size_t lag) {
  return correlation(values.subspan(lag), values.first(values.size() - lag));
}

TEST_CASE("the vector Philox equals Random123's") {
  on_every_instruction_set([] {
    std::mt19937_64 random(3);
    for (int trial = 0; trial < 50; ++trial) {
      const auto word = [&] { return static_cast<std::uint32_t>(random()); };
      const StreamKey key{word(), word()};
      const std::uint64_t block = random();
      std::uint32_t members[16], replications[16], bits[64];
      std::ranges::generate(members, word);
      std::ranges::generate(replications, word);
      philox_block(key, block, members, replications, 16, bits);
      for (std::size_t cell = 0; cell < 16; ++cell) {
        const auto expected =
            r123::Philox4x32()({{static_cast<std::uint32_t>(block), static_cast<std::uint32_t>(block >> 32U),
                                 members[cell], replications[cell]}},
                               {{key[0], key[1]}});
        for (std::size_t w = 0; w < 4; ++w) REQUIRE(bits[w * 16 + cell] == expected[w]);
      }
    }
  });
}

TEST_CASE("draws follow their distributions into the tails") {
  const std::vector<double> uniforms = sample(Distribution::uniform(), 1000, 8000);
  check_distribution(uniforms, [](double p) { return p; });
  CHECK(std::ranges::min(uniforms) > 0);
  CHECK(std::ranges::max(uniforms) < 1);
  check_distribution(sample(Distribution::normal(), 1000, 16000),
                     [](double p) { return boost::math::quantile(boost::math::normal(), p); });
  for (const double df : {2.5, 5.0, 10000.0}) {
    check_distribution(sample(Distribution::student_t(df), 1000, 4000), [df](double p) {
      return std::sqrt((df - 2) / df) * boost::math::quantile(boost::math::students_t(df), p);
    });
  }
}

TEST_CASE("draws are independent across members and rounds, in size as well as sign") {
  for (const Distribution distribution :
       {Distribution::uniform(), Distribution::normal(), Distribution::student_t(5)}) {
    std::vector<double> values = sample(distribution, 100, 10000);
    for (int pass = 0; pass < 2; ++pass) {
      for (const std::size_t lag : {1, 2, 100, 200, 300, 400})
        CHECK(std::abs(lagged_correlation(values, lag)) < 0.0045);
      for (double& value : values) value = std::abs(value);
    }
  }
}

TEST_CASE("a draw depends on its address alone") {
  for (const Distribution distribution :
       {Distribution::uniform(), Distribution::normal(), Distribution::student_t(4)}) {
    const auto draw = [&](std::uint64_t seed, const char* name) {
      return RandomStream(Batch(seed, {5}), name, 3, distribution).draws(1001)[2];
    };
    const float expected = draw(1, "a");
    CHECK(draw(2, "a") != expected);
    CHECK(draw(1, "b") != expected);
    on_every_instruction_set([&] {
      RandomStream wide(Batch(1, {9, 5, 0}), "a", 700, distribution);
      wide.draws(5000);
      CHECK(wide.draws(1001)[2 * 8 + 1] == expected);
    });
  }
}

TEST_CASE("autocorrelated noise is stationary from its first value") {
  Noise noise(Batch(1, {0}), "test", 20000, {0, 1, 0.8});
  std::vector<std::vector<double>> rounds;
  for (std::int64_t round = 0; round < 12; ++round) {
    const float* values = noise.next(round);
    rounds.emplace_back(values, values + 20000);
    CHECK(sd_of(rounds.back()) == Approx(1).margin(0.02));
  }
  CHECK(correlation(rounds[0], rounds[1]) == Approx(0.8).margin(0.01));
  CHECK(correlation(rounds[8], rounds[11]) == Approx(0.512).margin(0.02));
}

}  // namespace
}  // namespace brpsim
