#include "tools/cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <thread>

#include "agents/learning/learner_table.hpp"
#include "engine/core/names.hpp"
#include "engine/core/version.hpp"
#include "engine/parallel/team.hpp"
#include "engine/platform/platform.hpp"
#include "engine/simd/arrays.hpp"
#include "markets/settlement/design_table.hpp"
#include "tools/cli/commands.hpp"

namespace brpsim {
namespace {

constexpr int exit_failure = 1;
constexpr int exit_bad_input = 2;

std::string examples_of(const std::vector<std::string>& examples) {
  return fmt::format("Examples:\n  {}", fmt::join(examples, "\n  "));
}

// CLI11 sets each description in one line, from this column on.
std::string with_long_lines_wrapped(const std::string& help) {
  constexpr std::size_t description_column = 30;
  std::istringstream lines(help);
  std::string text;
  for (std::string line; std::getline(lines, line);) {
    const bool is_example = line.starts_with("  brpsim ") || line.starts_with("    -");
    while (line.size() > piped_width && !is_example && line.rfind(' ', piped_width) > description_column) {
      const std::size_t cut = line.rfind(' ', piped_width);
      text += line.substr(0, cut) + "\n";
      line = std::string(line.starts_with(' ') ? description_column : 0, ' ') + line.substr(cut + 1);
    }
    text += line + "\n";
  }
  return text;
}

void declare(CLI::App& app, const Command& command, Arguments& arguments) {
  using Count = Option::Count;
  CLI::App* parser = app.add_subcommand(command.name, command.help)->footer(examples_of(command.examples));
  parser->allow_extras();
  for (const Option& option : command.options) {
    if (option.count == Count::flag) {
      parser->add_flag_callback(
          option.names, [&arguments, key = option.key()] { arguments.values[key] = {""}; }, option.help);
      continue;
    }
    const auto keep = [&arguments, key = option.key()](const CLI::results_t& given) {
      arguments.values[key] = given;
      return true;
    };
    CLI::Option* declared = parser->add_option(option.names, keep, option.help)->type_name(option.value);
    if (option.count == Count::repeated) declared->take_all();
    if (option.count == Count::one_or_more) declared->expected(1, -1)->allow_extra_args();
    if (option.count == Count::required || option.count == Count::one_or_more) declared->required();
  }
}

void refuse_extras(const CLI::App& parser, const Command& command) {
  if (parser.remaining().empty()) return;
  const std::string extra = parser.remaining().front();
  std::vector<std::string> valid{"--help"};
  for (const Option& option : command.options) {
    if (option.key().starts_with('-')) valid.push_back(option.key());
  }
  throw InputError({}, fmt::format("'brpsim {}' does not take '{}'", command.name, extra),
                   extra.starts_with('-') ? suggest_name(extra, valid) : "see 'brpsim " + command.name + " --help'");
}

int run_program(int argc, char** argv) {
  keep_freed_memory();
  // Reading the tables ends registration, whether or not this command needs them.
  design_types();
  learner_types();
  const std::vector<Command> commands = all_commands();
  const std::vector<std::string> names = names_of(commands);
  if (argc > 1 && argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end()) {
    throw InputError({}, fmt::format("unknown command '{}'", argv[1]),
                     argv[1] == std::string_view("help") ? "write 'brpsim --help', or 'brpsim COMMAND --help'"
                                                         : suggest_name(argv[1], names));
  }

  CLI::App app("Simulates how balance responsible parties respond to an imbalance price rule.", "brpsim");
  app.set_version_flag("--version", fmt::format("brpsim {}", version()));
  app.require_subcommand(0, 1);
  app.footer(examples_of({"brpsim init settlement-designs", "brpsim run settlement-designs.yaml",
                          "brpsim compare settlement-designs.h5 --baseline dual", "brpsim list designs",
                          "brpsim run --help"}));
  Arguments arguments;
  if (argc > 0) arguments.program = std::filesystem::path(argv[0]).filename();
  arguments.typed = arguments.program;
  for (int word = 1; word < argc; ++word) arguments.typed += " " + shell_word(argv[word]);
  for (const Command& command : commands) declare(app, command, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& problem) {
    if (problem.get_exit_code() == 0) {
      std::ostringstream help;
      const int status = app.exit(problem, help);
      print_text(with_long_lines_wrapped(help.str()));
      return status;
    }
    const std::string command = app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ";
    throw InputError({}, problem.what(), "see 'brpsim " + command + "--help'");
  }
  if (const char* wanted = std::getenv("BRPSIM_INSTRUCTION_SET")) use_instruction_set(wanted);
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    refuse_extras(*app.get_subcommand(command.name), command);
    arguments.command = command.name;
    command.run(arguments);
    return 0;
  }
  std::fputs(app.help().c_str(), stderr);
  return exit_bad_input;
}

int fail_with(const char* label, const char* message, int status) {
  std::fprintf(stderr, "%s: %s\n", label, message);
  return status;
}

}  // namespace

int run_command_line(int argc, char** argv) {
  try {
    return run_program(argc, argv);
  } catch (const InputError& problem) {
    return fail_with("error", problem.what(), exit_bad_input);
  } catch (const FailedElsewhere& elsewhere) {
    // mpirun ends all processes as soon as one fails, and the one that knows why must get its word in first.
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    return elsewhere.bad_input ? exit_bad_input : exit_failure;
  } catch (const Interrupted& interruption) {
    return fail_with("interrupted", interruption.message.c_str(), 128 + interruption.signal);
  } catch (const std::bad_alloc&) {
    return fail_with("error", "out of memory; 'brpsim check' estimates what a scenario needs", exit_failure);
  } catch (const std::exception& problem) {
    return fail_with("error", problem.what(), exit_failure);
  }
}

}  // namespace brpsim
