// Reads from the commands' declarations what each argument can be.
#include <algorithm>
#include <sstream>

#include "markets/settlement/design_table.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/shell_scripts.hpp"

namespace brpsim {
namespace {

std::vector<std::string> parts_of(const std::string& text, char separator) {
  std::istringstream stream(text);
  std::vector<std::string> parts;
  for (std::string part; std::getline(stream, part, separator);) {
    if (!part.empty()) parts.push_back(part);
  }
  return parts;
}

bool is_literal(const std::string& word) {
  return word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") == std::string::npos;
}

// From a help that is only a list, such as "Print as CSV: trades (default), years or hours".
std::vector<std::string> words_listed_in(std::string help) {
  for (std::size_t open = help.find(" ("); open != std::string::npos; open = help.find(" ("))
    help.erase(open, std::min(help.find(')', open), help.size()) - open + 1);
  help.erase(0, help.find(':') + 1);
  const std::size_t last = help.rfind(" or ");
  if (last == std::string::npos) return {};
  std::vector<std::string> words = parts_of(help.replace(last, 3, ","), ',');
  for (std::string& word : words) word.erase(0, word.find_first_not_of(' '));
  return std::ranges::all_of(words, is_literal) ? words : std::vector<std::string>();
}

Candidates candidates_for(const Option& option) {
  if (!option.choices.empty()) return {option.choices};
  const std::string& value = option.value.empty() ? option.names : option.value;
  if (value.starts_with("SCENARIO")) return {{}, true, {"yaml", "yml"}};
  if (value.starts_with("LOG")) return {{}, true, {"h5"}};
  if (value.starts_with("PAGE")) return {{}, true, {"html"}};
  if (value.starts_with("FILE") || value.starts_with("COLUMN")) return {{}, true};
  if (option.key() == "--design") {
    Candidates designs{{}, true, {"yaml", "yml"}};
    for (const DesignType& type : design_types()) designs.words.push_back(type.declaration.name);
    return designs;
  }
  std::vector<std::string> words = parts_of(value, '|');  // "long|short", "MW|none"
  std::erase_if(words, [](const std::string& word) { return !is_literal(word); });
  return {words.empty() ? words_listed_in(option.help) : words};
}

CompletedCommand completed(const Command& command) {
  CompletedCommand result{command.name, command.help, {{{"--help"}, "Show the options, with examples"}}};
  for (const Option& option : command.options) {
    if (option.names.starts_with('-')) {
      result.flags.push_back({parts_of(option.names, ','), option.help, option.count != Option::Count::flag,
                              option.count == Option::Count::repeated, candidates_for(option)});
    } else {
      result.positional = candidates_for(option);
    }
  }
  return result;
}

void completion(const Arguments& arguments) {
  const std::string shell = arguments.choice("SHELL", {"bash", "zsh", "fish"});
  std::vector<CompletedCommand> commands;
  for (const Command& command : all_commands()) commands.push_back(completed(command));
  print_text((shell == "bash" ? bash_script : shell == "zsh" ? zsh_script : fish_script)(arguments.program, commands));
}

}  // namespace

Command completion_command() {
  return {"completion",
          "Print the script with which a shell completes commands, flags and names",
          {{"SHELL", "", "bash, zsh or fish", Option::Count::required}},
          {"brpsim completion fish > brpsim.fish", "source <(brpsim completion bash)"},
          completion};
}

}  // namespace brpsim
