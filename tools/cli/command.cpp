#include "tools/cli/command.hpp"
#include "tools/cli/launch.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "engine/parallel/pool.hpp"
#include "engine/parameters/check.hpp"
#include "engine/store/file.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

std::size_t width_of(int stream) {
  winsize window{};
  if (isatty(stream) == 0 || ioctl(stream, TIOCGWINSZ, &window) != 0 || window.ws_col == 0) return piped_width;
  // Longer lines are hard to read, and shorter ones hold no table.
  return std::clamp<std::size_t>(window.ws_col, 40, 120);
}

}  // namespace

std::vector<std::string> Arguments::all(const std::string& key) const {
  return has(key) ? values.at(key) : std::vector<std::string>();
}

std::string Arguments::text(const std::string& key, const std::string& absent) const {
  return has(key) ? values.at(key).back() : absent;
}

std::optional<std::int64_t> Arguments::integer(const std::string& key, double least, double most) const {
  if (!has(key)) return std::nullopt;
  return check_value(Value::of(text(key)), spec::integer().between(least, most), key).integer();
}

std::optional<double> Arguments::number(const std::string& key, double least, double most) const {
  if (!has(key)) return std::nullopt;
  return check_value(Value::of(text(key)), spec::number().between(least, most), key).number;
}

std::string Arguments::choice(const std::string& key, const std::vector<std::string>& choices) const {
  return has(key) ? check_value(Value::of(text(key)), spec::choice("", "", choices), key).text : "";
}

Option force_option() { return {"--force", "", "Replace the output if it exists", Option::Count::flag}; }
Option json_option() { return {"--json", "", "Print JSON", Option::Count::flag}; }
Option markdown_option() { return {"--markdown", "", "Print Markdown", Option::Count::flag}; }
Option details_option() { return {"--details", "", "Print every table after the answer", Option::Count::flag}; }
Option set_option() {
  return {"--set", "KEY=VALUE", "Override a scenario key, such as brps.small.count=8; may be repeated",
          Option::Count::repeated};
}
Option threads_option() {
  return {"--threads", "N", "Worker threads (default: all cores); results do not depend on it"};
}

std::size_t thread_count(const Arguments& arguments) {
  return arguments.integer("--threads", 1, 4096).value_or(cores_for_this_process());
}

void check_output(const Arguments& arguments, const std::string& path, const std::vector<std::string>& inputs) {
  check_destination(path, {inputs.begin(), inputs.end()}, arguments.has("--force"));
}

void write_output(const std::string& path, const std::function<void(File&)>& write) {
  const std::string draft = path + ".draft";
  try {
    File file(draft, File::Mode::create);
    write(file);
    publish(draft, path);
  } catch (...) {
    std::error_code ignored;
    std::filesystem::remove(draft, ignored);
    throw;
  }
}

void write_output(const std::string& path, const std::string& content) {
  write_output(path, [&](File& file) { file.write(content); });
}

void print_result(const Arguments& arguments, const std::function<Document()>& document,
                  const std::function<Value()>& json) {
  if (arguments.has("--json")) return print_text(to_json(json()) + "\n");
  if (!is_for_saving(arguments)) return print_text(to_text(document(), width_of(STDOUT_FILENO)));
  print_text((arguments.has("--markdown") ? to_markdown : to_latex)(document()));
}

bool is_for_saving(const Arguments& arguments) { return arguments.has("--markdown") || arguments.has("--latex"); }

bool wants_details(const Arguments& arguments) {
  return arguments.has("--details") || arguments.has("--metric") || is_for_saving(arguments);
}

bool shows_warnings_itself(const Arguments& arguments) {
  return !arguments.has("--json") && !arguments.has("--csv") && !arguments.has("--table") &&
         isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
}

ShellCommand with_details(const Arguments& arguments) { return {"Next", arguments.typed + " --details"}; }

ShellCommand details_or_report(const Arguments& arguments) {
  if (arguments.has("--report")) return {"Report", arguments.text("--report")};
  return arguments.has("--details") ? ShellCommand{"Next", arguments.typed + " --report " + arguments.command + ".html"}
                                    : with_details(arguments);
}

void print_answer(const Arguments& arguments, const Printout& printout) {
  const auto whole = [&] {
    Document document = printout.summary();
    if (wants_details(arguments)) document.append(printout.details());
    if (!is_for_saving(arguments)) document.command(printout.next.purpose, printout.next.text);
    return document;
  };
  print_result(arguments, whole, printout.json);
}

void print_warning(const std::string& message) {
  std::fputs(wrapped(message, width_of(STDERR_FILENO), "warning: ").c_str(), stderr);
}

void print_text(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

}  // namespace brpsim
