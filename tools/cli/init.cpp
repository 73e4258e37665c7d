#include <fmt/format.h>

#include <fstream>

#include "engine/core/names.hpp"
#include "scenarios/src/shipped/shipped_study.hpp"
#include "tools/cli/commands.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

struct InitOutcome {
  std::vector<std::string> written;
  std::vector<std::string> kept;
  std::vector<std::string> warnings;
};

void list_studies(const Arguments& arguments) {
  std::vector<ShippedStudy> studies;
  for (const StudyText& text : study_texts()) studies.push_back(shipped_study(text.name));
  const auto describe = [&] {
    Document document;
    for (const std::string command : {"run", "optimize", "auction", "equilibrium"}) {
      TextTable table{{}, {}, 2};
      for (const ShippedStudy& study : studies) {
        if (study.command != command) continue;
        table.rows.push_back({study.name, study.purpose + (study.downloads.empty() ? "" : " (needs downloads)")});
      }
      document.heading(fmt::format("Studies for '{} {}'", arguments.program, command));
      document.table(table);
    }
    document.paragraph(
        fmt::format("'{} init NAME' writes one into this folder. Start with settlement-designs or own-formula. "
                    "The name synthetic-record gives a made-up record for assess.",
                    arguments.program));
    return document;
  };
  const auto as_json = [](const ShippedStudy& study) {
    return json_object(
        {{"name", study.name}, {"purpose", study.purpose}, {"command", study.command}, {"downloads", study.downloads}});
  };
  print_result(arguments, describe, [&] { return json_object({{"studies", json_list(studies, as_json)}}); });
}

bool is_as_shipped(const StudyText& study) {
  std::ifstream file(study.file(), std::ios::binary);
  return std::string(std::istreambuf_iterator<char>(file), {}) == study.text;
}

// Several studies share a base, so one that is already here is no obstacle.
InitOutcome write_files(const ShippedStudy& study, bool force) {
  InitOutcome outcome;
  std::vector<StudyText> to_write;
  for (const StudyText& text : study.files) {
    const std::string file = text.file();
    const bool exists = fs::exists(fs::symlink_status(file));
    if (exists && !fs::is_regular_file(file))
      throw InputError({file}, "this is in the way, and is not a file", "move it, or work in another folder");
    if (!exists || (force && text.name == study.name)) {
      to_write.push_back(text);
    } else if (text.name == study.name) {
      throw InputError({file}, "the file already exists", "work in another folder, or pass --force to replace it");
    } else {
      outcome.kept.push_back(file);
      if (!is_as_shipped(text))
        outcome.warnings.push_back(fmt::format("{} builds on your {}, which is not the shipped one", study.name, file));
    }
  }
  for (const StudyText& text : to_write) {
    write_output(text.file(), std::string(text.text));
    outcome.written.push_back(text.file());
  }
  return outcome;
}

void write_record(const Arguments& arguments) {
  const std::string file = "synthetic-record.csv";
  const std::string next = fmt::format("{} assess {} --today two_price --reform single", arguments.program, file);
  check_output(arguments, file, {});
  write_output(file, std::string(synthetic_record()));
  if (arguments.has("--json"))
    return print_text(to_json(json_object({{"written", std::vector{file}}, {"next", next}})) + "\n");
  print_text(fmt::format("Wrote {}, the record of a made-up market\nNext: {}\n", file, next));
}

void init(const Arguments& arguments) {
  if (!arguments.has("NAME")) return list_studies(arguments);
  if (arguments.text("NAME") == "synthetic-record") return write_record(arguments);
  const ShippedStudy study = shipped_study(arguments.text("NAME"));
  const InitOutcome outcome = write_files(study, arguments.has("--force"));
  const std::string next = fmt::format("{} {} {}", arguments.program, study.command, study.files.front().file());
  print_warnings(outcome.warnings);
  if (arguments.has("--json")) {
    return print_text(to_json(json_object({{"name", study.name},
                                           {"written", outcome.written},
                                           {"kept", outcome.kept},
                                           {"downloads", study.downloads},
                                           {"next", next},
                                           {"warnings", outcome.warnings}})) +
                      "\n");
  }
  std::string text = fmt::format("Wrote {}\n", fmt::join(outcome.written, ", "));
  if (!outcome.kept.empty()) text += fmt::format("Kept {}, which it extends\n", fmt::join(outcome.kept, ", "));
  if (!study.downloads.empty()) {
    text += fmt::format("It needs these files; the manual's docs/studies.md says where to get them:\n  {}\n",
                        fmt::join(study.downloads, "\n  "));
  }
  print_text(text + "Next: " + next + "\n");
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a shipped study into this folder, or list the studies",
          {{"NAME", "", "The study; without it, all are listed", Option::Count::optional, names_of(study_texts())},
           {"--force", "", "Replace its file if it exists; those that it extends are kept", Option::Count::flag},
           json_option()},
          {"brpsim init", "brpsim init settlement-designs"},
          init};
}

}  // namespace brpsim
