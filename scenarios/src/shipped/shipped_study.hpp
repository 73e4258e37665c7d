// The YAML files under scenarios/, which are compiled into the program.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace brpsim {

struct StudyText {
  std::string name;  // the file's, without its folder and .yaml
  std::string_view text;

  [[nodiscard]] std::string file() const { return name + ".yaml"; }
};

std::vector<StudyText> study_texts();

// The text of synthetic-record.csv: a made-up market's imbalances and prices.
std::string_view synthetic_record();

struct ShippedStudy {
  std::string name;
  std::string purpose;
  std::string command;           // the one that runs it
  std::vector<StudyText> files;  // its own, then those that it extends
  std::vector<std::string> downloads;
};

// Throws InputError, with the nearest name, if there is none.
ShippedStudy shipped_study(const std::string& name);

}  // namespace brpsim
