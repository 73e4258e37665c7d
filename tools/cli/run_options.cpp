#include "tools/cli/run_options.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/parameters/check.hpp"
#include "tools/cli/launch.hpp"

namespace brpsim {
namespace {

Shard shard_in(const Arguments& arguments) {
  if (!arguments.has("--shard")) return {};
  const std::string text = arguments.text("--shard");
  const std::size_t slash = text.find('/');
  const double index = parse_setting_number(text.substr(0, slash)).value_or(-1);
  const double count = slash == std::string::npos ? 0 : parse_setting_number(text.substr(slash + 1)).value_or(0);
  if (index < 0 || index >= count || count > 1e6 || index != std::floor(index) || count != std::floor(count)) {
    throw InputError({"--shard " + text}, "this is not I/N with I from 0 to N - 1", "write, for example, --shard 0/4");
  }
  return {static_cast<std::size_t>(index), static_cast<std::size_t>(count)};
}

}  // namespace

Option ignore_limits_option() {
  return {"--ignore-limits", "", "Go ahead even if the memory or the disk seems too small", Option::Count::flag};
}

RunOptions options_for(const std::string& log, const Arguments& arguments) {
  RunOptions options;
  options.log = log;
  options.force = arguments.has("--force");
  options.ignore_limits = arguments.has("--ignore-limits");
  options.processes_here = processes_here();
  options.threads = thread_count(arguments);
  options.checkpoint_every =
      std::chrono::duration<double>(arguments.number("--checkpoint", 0.001).value_or(options.checkpoint_every.count()));
  options.warn = [](const std::string& message) { print_warnings(std::vector{message}); };
  return options;
}

RunOptions options_for_scenario(const Arguments& arguments) {
  const std::filesystem::path scenario = arguments.text("SCENARIO");
  const Shard shard = shard_in(arguments);
  const std::string part = shard.count > 1 ? fmt::format("-{}", shard.index) : "";
  RunOptions options = options_for(arguments.text("--output", scenario.stem().string() + part + ".h5"), arguments);
  options.shard = shard;
  return options;
}

}  // namespace brpsim
