#include "scenarios/src/shipped/shipped_study.hpp"

#include <algorithm>
#include <sstream>

#include "engine/core/names.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

StudyText text_named(std::string name) {
  if (name.ends_with(".yaml")) name.erase(name.rfind('.'));
  const std::vector<StudyText> texts = study_texts();
  return texts[index_of_name(Value::of(name), names_of(texts), "shipped study")];
}

// Of the comment that opens the file. One that runs into an indented list ends at its last comma.
std::string first_sentence(std::string_view text) {
  std::istringstream lines{std::string(text)};
  std::string comment;
  for (std::string line; std::getline(lines, line) && line.starts_with("# ") && !line.starts_with("#  ");)
    comment += line.substr(2) + " ";
  const std::size_t stop = comment.find(". ");
  return comment.substr(0, stop != std::string::npos ? stop : comment.find_last_of(','));
}

void add_data_files(const Value& value, std::vector<std::string>& files) {
  if (value.key != "file") {
    for (const Value& item : value.items) add_data_files(item, files);
    return;
  }
  for (const Value& file : value.one_or_many()) {
    if (std::ranges::count(files, file.text) == 0) files.push_back(file.text);
  }
}

}  // namespace

ShippedStudy shipped_study(const std::string& name) {
  const StudyText own = text_named(name);
  ShippedStudy study{own.name, first_sentence(own.text), "run", {own}, {}};
  const std::string title = parse_yaml(std::string(own.text), own.file()).text_or("name", own.name);
  if (title != own.name) study.purpose = title + ". " + study.purpose;
  while (true) {
    const Value keys = parse_yaml(std::string(study.files.back().text), study.files.back().file());
    for (const char* command : {"optimize", "auction", "equilibrium"}) {
      if (keys.has(command)) study.command = command;
    }
    add_data_files(keys, study.downloads);
    if (!keys.has("extends")) return study;
    study.files.push_back(text_named(keys["extends"].text));
  }
}

}  // namespace brpsim
