#include <catch2/catch.hpp>
#include <cmath>
#include <fstream>

#include "engine/calendar/calendar.hpp"
#include "engine/parallel/pool.hpp"
#include "engine/statistics/estimate.hpp"
#include "engine/statistics/trace.hpp"
#include "engine/store/journal.hpp"
#include "tests/support/temp_folder.hpp"

namespace brpsim {
namespace {

TEST_CASE("events run by time, then stage, then insertion") {
  Calendar calendar;
  std::string order;
  const auto note = [&](char letter) { return [&order, letter](Calendar::Time) { order += letter; }; };
  calendar.schedule(2, 0, note('f'));
  calendar.repeat(1, 2, 1, note('r'));
  calendar.schedule(1, 1, note('c'));
  calendar.schedule(3, 1, note('g'));
  calendar.schedule(1, 0, [&](Calendar::Time now) {
    order += 'a';
    calendar.schedule(now, 2, note('d'));
  });
  calendar.run_until(3);
  CHECK(order == "arcdf");
  calendar.run_until(6);
  CHECK(order == "arcdfrgr");
  CHECK(calendar.pending() == 1);
  CHECK_THROWS_AS(calendar.schedule(4, 0, note('x')), std::logic_error);
}

TEST_CASE("the pool runs each job once and passes on a failure") {
  std::vector<int> runs(1000);
  std::atomic<bool> stop = false;
  run_jobs(
      runs.size(), [&](std::size_t job) { ++runs[job]; }, {4, {}}, stop);
  CHECK(runs == std::vector<int>(1000, 1));
  const auto fail = [](std::size_t job) {
    if (job == 3) throw std::runtime_error("job 3");
  };
  CHECK_THROWS_WITH(run_jobs(10, fail, {2, {}}, stop), "job 3");
  CHECK(stop);
}

TEST_CASE("intervals are Student's") {
  // Standard error 1 / sqrt(2), and t = 2.7764 at 4 degrees of freedom, from the printed table.
  const std::vector<double> values{1, 2, 3, 4, 5};
  CHECK(estimate_mean(values).low == Approx(3 - 2.7764 / std::sqrt(2)).margin(1e-4));
  const Estimate paired = estimate_difference(values, std::vector<double>{0, 1, 2, 3, 4});
  CHECK((paired.low == 1 && paired.high == 1));
  CHECK(std::isnan(estimate_mean(std::vector<double>{1}).high));
}

TEST_CASE("a trace keeps block means in bounded memory") {
  Trace trace(1, 1, 1);
  for (int round = 0; round < 5000; ++round) {
    const double reading = round;
    if (trace.add(&reading)) trace.snapshot()[0] = round;
  }
  // 5,000 rounds need blocks of 128 to stay within 64 of them.
  CHECK(trace.blocks() == 40);
  CHECK(trace.block_mean(1, 0) == 191.5);
  CHECK(trace.block_snapshot(1, 0) == 255);
  CHECK(trace.rounds_in(39) == 8);
  CHECK(trace.mean(0) == 2499.5);
}

TEST_CASE("a journal is read up to its first torn or damaged record") {
  const TempFolder folder;
  const std::filesystem::path path = folder.write("a.journal", "");
  {
    JournalWriter writer(path);
    for (const char* payload : {"one", "", "three"}) writer.append({1}, payload);
  }
  const auto payloads = [&] {
    std::vector<std::string> read;
    JournalReader(path).scan([&](const JournalReader::Record& record) { read.push_back(record.payload); });
    return read;
  };
  CHECK(payloads() == std::vector<std::string>{"one", "", "three"});
  std::filesystem::resize_file(path, std::filesystem::file_size(path) - 1);
  CHECK(payloads() == std::vector<std::string>{"one", ""});
  std::fstream(path, std::ios::in | std::ios::out | std::ios::binary).seekp(90).put('x');
  CHECK(payloads() == std::vector<std::string>{"one"});
}

}  // namespace
}  // namespace brpsim
