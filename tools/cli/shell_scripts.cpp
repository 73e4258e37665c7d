#include "tools/cli/shell_scripts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

std::string with_backslashes(const std::string& text, std::string_view before) {
  std::string escaped;
  for (const char letter : text) {
    if (before.find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::string sh_quoted(const std::string& text) {
  std::string inner;
  for (const char letter : text) inner += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return "'" + inner + "'";
}

std::string fish_quoted(const std::string& text) { return "'" + with_backslashes(text, "\\'") + "'"; }

std::string function_for(std::string program) {
  std::ranges::replace_if(
      program, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return "_" + program;
}

std::string bash_assignments(const Candidates& candidates) {
  std::string text = fmt::format("words='{}'", fmt::join(candidates.words, " "));
  if (!candidates.files) return text;
  if (candidates.extensions.empty()) return text + " files=.";
  return text + fmt::format(" files='[.]({})$'", fmt::join(candidates.extensions, "|"));
}

std::string zsh_action(const Candidates& candidates) {
  const std::string words = fmt::format("{}", fmt::join(candidates.words, " "));
  if (!candidates.files) return words.empty() ? " " : "(" + words + ")";
  if (!words.empty()) return "{compadd -- " + words + "; _files}";
  if (candidates.extensions.empty()) return "_files";
  return fmt::format(R"x(_files -g "*.({})(-.)")x", fmt::join(candidates.extensions, "|"));
}

std::string fish_arguments(const Candidates& candidates) {
  const std::string files = candidates.files ? " -F" : " -f";
  return candidates.words.empty() ? files : files + fmt::format(" -a '{}'", fmt::join(candidates.words, " "));
}

}  // namespace

// Needs nothing from the bash-completion package.
std::string bash_script(const std::string& program, const std::vector<CompletedCommand>& commands) {
  std::string cases;
  for (const CompletedCommand& command : commands) {
    std::vector<std::string> flags;
    for (const CompletedFlag& flag : command.flags) {
      flags.insert(flags.end(), flag.names.begin(), flag.names.end());
      if (!flag.takes_value) continue;
      cases += fmt::format("    {0}:{1}:*) {2} ;;\n", command.name, fmt::join(flag.names, ":* | " + command.name + ":"),
                           bash_assignments(flag.value));
    }
    cases += fmt::format("    {0}:*:-) words='{1}' ;;\n    {0}:*) {2} ;;\n", command.name, fmt::join(flags, " "),
                         bash_assignments(command.positional));
  }
  return fmt::format(R"sh({0}() {{
  local current=$2 previous=$3 command=${{COMP_WORDS[1]}} words= files= path
  ((COMP_CWORD > 1)) || command=
  # Bash splits --flag=value into three words.
  [[ $previous == = ]] && previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  case $command:$previous:${{current:0:1}} in
    :*:-) words='--help --version' ;;
    :*) words='{2}' ;;
{3}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  [[ $files ]] || return 0
  compopt -o filenames 2>/dev/null
  while IFS= read -r path; do
    if [[ -d ${{path/#\~\//$HOME/}} || $path =~ $files ]]; then COMPREPLY+=("$path"); fi
  done < <(compgen -f -- "$current")
}}
complete -F {0} {1}
)sh",
                     function_for(program), sh_quoted(program), fmt::join(names_of(commands), " "), cases);
}

// Works both from a folder of $fpath and when it is sourced.
std::string zsh_script(const std::string& program, const std::vector<CompletedCommand>& commands) {
  std::string described;
  std::string cases;
  for (const CompletedCommand& command : commands) {
    described += "    " + sh_quoted(command.name + ":" + command.help) + "\n";
    cases += "    " + command.name + ") _arguments \\\n";
    for (const CompletedFlag& flag : command.flags) {
      for (const std::string& name : flag.names) {
        const std::string spec = fmt::format(
            "{}{}{}[{}]{}", flag.repeats ? "*" : "", name, flag.takes_value && name.starts_with("--") ? "=" : "",
            with_backslashes(flag.help, "[]\\"), flag.takes_value ? ":value:" + zsh_action(flag.value) : "");
        cases += "      " + sh_quoted(spec) + " \\\n";
      }
    }
    cases += "      " + sh_quoted("*:argument:" + zsh_action(command.positional)) + " ;;\n";
  }
  return fmt::format(R"sh(#compdef {1}
{0}() {{
  local -a subcommands=(
{3}  )
  if ((CURRENT == 2)); then
    if [[ $PREFIX == -* ]]; then compadd -- --help --version; else _describe command subcommands; fi
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{4}  esac
}}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then {0} "$@"; else compdef {0} {2}; fi
)sh",
                     function_for(program), program, sh_quoted(program), described, cases);
}

std::string fish_script(const std::string& program, const std::vector<CompletedCommand>& commands) {
  const std::string complete = "complete -c " + fish_quoted(program);
  // A later word may be a command's name too, as in `list auction`.
  const std::string is_command = function_for(program) + "_command_is";
  std::string script = fmt::format(R"(function {0}
  set -l words (commandline -opc)
  test "$words[2]" = "$argv[1]"
end
{1} -n {0} -f -l help -l version
{1} -n {0} -f
)",
                                   is_command, complete);
  for (const CompletedCommand& command : commands) {
    script += fmt::format("{} -n {} -a {} -d {}\n", complete, is_command, command.name, fish_quoted(command.help));
    const std::string within = fmt::format("{} -n '{} {}'", complete, is_command, command.name);
    // Files are offered unless a line forbids it, and -F here would force them on the flags' values too.
    if (!command.positional.files) script += within + fish_arguments(command.positional) + "\n";
    for (const CompletedFlag& flag : command.flags) {
      script += within;
      for (const std::string& name : flag.names)
        script += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
      if (flag.takes_value) script += " -r" + fish_arguments(flag.value);
      script += " -d " + fish_quoted(flag.help) + "\n";
    }
  }
  return script;
}

}  // namespace brpsim
