// Usage: brpsim_fuzz [INPUTS_PER_TARGET [SEED [TARGET]]]. The same arguments give the same inputs.
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <random>

#include "engine/core/error.hpp"
#include "tests/fuzz/targets.hpp"

namespace brpsim {
namespace {

class Mutator {
 public:
  explicit Mutator(std::uint64_t seed) : random_(seed) {}

  std::string mutant_of(const std::vector<std::string>& seeds) {
    std::string text = seeds[below(seeds.size())];
    for (std::size_t edits = 1 + below(4); edits > 0; --edits) edit(text, seeds[below(seeds.size())]);
    return text;
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }

  void edit(std::string& text, const std::string& donor) {
    constexpr std::array tokens{"\"",    "\n",   "\r",  ",",    ";",        "\t",       "-",
                                ".",     ":",    "/",   "[",    "]",        "{",        "}",
                                "<",     ">",    "*a",  "&a ",  "0",        "1e308",    "99999999999999999999",
                                "24:00", "9999", "N/A", "null", "\xFF\xFE", "\xE2\x88", " PM",
                                "Z",     "CEST"};
    const std::size_t at = below(text.size() + 1);
    const std::size_t length = 1 + below(below(2) == 0 ? 3 : 40);
    switch (below(8)) {
      case 0:
        text.erase(at, length);
        break;
      case 1:
        text.replace(at, 1, 1, static_cast<char>(random_()));
        break;
      case 2:
        text.insert(at, tokens[below(tokens.size())]);
        break;
      case 3:
        text.insert(at, donor, below(donor.size()), length);
        break;
      case 4:
        text.resize(at);
        break;
      case 5:
        text.insert(at, 1 + below(100), text[at]);
        break;
      default:  // another digit leaves the form intact, and so reaches the later stages
        if (const std::size_t digit = text.find_first_of("0123456789", at); digit != std::string::npos) {
          text[digit] = static_cast<char>('0' + below(10));
        }
    }
  }

  std::mt19937_64 random_;
};

// Leaves each input on disk first, since a sanitizer ends the process.
void fuzz(const FuzzTarget& target, int inputs, std::uint64_t seed, const std::filesystem::path& latest) {
  fmt::print("{:<10} ", target.name);
  std::fflush(stdout);
  for (const std::string& text : target.seeds) target.parse(text);
  Mutator mutator(seed);
  int refused = 0;
  for (int count = 0; count < inputs; ++count) {
    const std::string text = mutator.mutant_of(target.seeds);
    std::filesystem::remove(latest);  // truncating a file waits for the disk
    std::ofstream(latest, std::ios::binary) << text;
    try {
      target.parse(text);
    } catch (const InputError&) {
      ++refused;
    }
  }
  fmt::print("{} inputs, {} refused\n", inputs, refused);
}

}  // namespace
}  // namespace brpsim

// FreeXL overruns its buffers on damaged workbooks, which is why it runs in a child process. The program refuses a
// workbook whose child fails, so the sanitizer need not describe each such failure.
const pid_t fuzzer_process = getpid();
extern "C" void __asan_on_error() {  // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)
  if (getpid() != fuzzer_process) _exit(1);
}

// The inputs are small, and a process that keeps less freed memory starts those children sooner.
extern "C" const char* __asan_default_options() {  // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)
  return "quarantine_size_mb=8";
}

int main(int count, char** arguments) try {
  const int inputs = count > 1 ? std::stoi(arguments[1]) : 1000;
  const std::uint64_t seed = count > 2 ? std::stoull(arguments[2]) : 1;
  const auto folder = std::filesystem::temp_directory_path() / fmt::format("brpsim-fuzz-{}", getpid());
  std::filesystem::create_directory(folder);
  fmt::print("After a failure, its input is in {}\n", (folder / "input").string());
  for (const brpsim::FuzzTarget& target : brpsim::fuzz_targets(folder / "file")) {
    if (count <= 3 || target.name == arguments[3]) brpsim::fuzz(target, inputs, seed, folder / "input");
  }
  std::filesystem::remove_all(folder);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "failed: %s\n", error.what());
  return 1;
}
