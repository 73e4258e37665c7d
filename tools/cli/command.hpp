// A command declares its arguments as data, which keeps the parser's large header in one file.
#pragma once

#include <cstdio>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/parameters/value.hpp"
#include "engine/store/file.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

struct Option {
  enum class Count { flag, optional, required, repeated, one_or_more };

  std::string names;  // "-o,--output", or a positional argument's name
  std::string value;  // what --help calls its value
  std::string help;
  Count count = Count::optional;
  std::vector<std::string> choices = {};  // for completion, where `value` or `help` does not list them

  [[nodiscard]] std::string key() const { return names.substr(names.rfind(',') + 1); }
};

// By an option's last name: "--output", "SCENARIO".
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>> values;
  std::string program = "brpsim";  // an outside project's has another name
  std::string command;
  std::string typed;  // the whole command, as a shell takes it

  [[nodiscard]] bool has(const std::string& key) const { return values.contains(key); }
  [[nodiscard]] std::vector<std::string> all(const std::string& key) const;
  [[nodiscard]] std::string text(const std::string& key, const std::string& absent = {}) const;
  [[nodiscard]] std::optional<std::int64_t> integer(const std::string& key, double least, double most = 1e12) const;
  // Empty if it was not given.
  [[nodiscard]] std::string choice(const std::string& key, const std::vector<std::string>& choices) const;
  [[nodiscard]] std::optional<double> number(const std::string& key, double least, double most = 1e12) const;
};

struct Command {
  std::string name;
  std::string help;
  std::vector<Option> options;
  std::vector<std::string> examples;
  std::function<void(const Arguments&)> run;
};

// Ends the program with 128 + the signal's number.
struct Interrupted {
  int signal = 0;
  std::string message;
};

// Options that several commands take.
Option json_option();
Option markdown_option();
Option details_option();
Option force_option();
Option set_option();
Option threads_option();
std::size_t thread_count(const Arguments& arguments);

// Refuses to replace one of the `inputs`, or any file without --force.
void check_output(const Arguments& arguments, const std::string& path, const std::vector<std::string>& inputs);
// The file appears whole or not at all.
void write_output(const std::string& path, const std::function<void(File&)>& write);
void write_output(const std::string& path, const std::string& content);

// To standard output, in the form that the arguments ask for.
void print_result(const Arguments& arguments, const std::function<Document()>& document,
                  const std::function<Value()>& json);
void print_text(const std::string& text);

// Markdown and LaTeX are saved and read elsewhere, so they hold everything.
bool is_for_saving(const Arguments& arguments);
bool wants_details(const Arguments& arguments);
// Whether a summary that holds the warnings is on the screen, where they should not appear twice.
bool shows_warnings_itself(const Arguments& arguments);

// The answer, then the details if they are wanted, and then the command to try next.
struct Printout {
  std::function<Document()> summary;
  std::function<Document()> details;
  std::function<Value()> json;
  ShellCommand next;
};
// The same command with one more option.
ShellCommand with_details(const Arguments& arguments);
// That, or with --report if it has --details already, or where the report is.
ShellCommand details_or_report(const Arguments& arguments);
void print_answer(const Arguments& arguments, const Printout& printout);

void print_warning(const std::string& message);

template <class Messages>
void print_warnings(const Messages& messages) {
  for (const std::string& message : messages) print_warning(message);
}

}  // namespace brpsim
