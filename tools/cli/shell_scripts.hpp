// The scripts with which shells complete a program's commands.
#pragma once

#include <string>
#include <vector>

namespace brpsim {

// What can stand as an argument. With neither words nor files, nothing is offered.
struct Candidates {
  std::vector<std::string> words = {};
  bool files = false;
  std::vector<std::string> extensions = {};  // of those files; any if empty
};

struct CompletedFlag {
  std::vector<std::string> names;  // "-o", "--output"
  std::string help;
  bool takes_value = false;
  bool repeats = false;
  Candidates value = {};
};

struct CompletedCommand {
  std::string name;
  std::string help;
  std::vector<CompletedFlag> flags = {};
  Candidates positional = {};
};

std::string bash_script(const std::string& program, const std::vector<CompletedCommand>& commands);
std::string zsh_script(const std::string& program, const std::vector<CompletedCommand>& commands);
std::string fish_script(const std::string& program, const std::vector<CompletedCommand>& commands);

}  // namespace brpsim
