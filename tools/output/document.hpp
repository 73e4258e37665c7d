// What a command prints for people, apart from how it is typeset.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace brpsim {

struct Heading {
  std::string text;
};

struct Paragraph {
  std::string text;
};

struct TextTable {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows = {};
  std::size_t text_columns = 1;  // those after them hold numbers, and are set flush right
};

struct Bullet {
  std::string text;
};

// To be copied, and so never broken where a shell would mind.
struct ShellCommand {
  std::string purpose;
  std::string text;
};

struct Document {
  using Block = std::variant<Heading, Paragraph, TextTable, Bullet, ShellCommand>;

  std::vector<Block> blocks;

  void heading(std::string text) { blocks.emplace_back(Heading{std::move(text)}); }
  void paragraph(std::string text) { blocks.emplace_back(Paragraph{std::move(text)}); }
  void table(TextTable rows) { blocks.emplace_back(std::move(rows)); }
  void bullet(std::string text) { blocks.emplace_back(Bullet{std::move(text)}); }
  void command(std::string purpose, std::string text) {
    blocks.emplace_back(ShellCommand{std::move(purpose), std::move(text)});
  }
  void append(const Document& more) { blocks.insert(blocks.end(), more.blocks.begin(), more.blocks.end()); }
};

inline constexpr std::size_t piped_width = 100;

std::string to_text(const Document& document, std::size_t width = piped_width);
std::string to_markdown(const Document& document);
std::string to_latex(const Document& document);
std::string to_html(const Document& document);

// Lines after the first are indented if there is an `opening`.
std::string wrapped(const std::string& text, std::size_t width, const std::string& opening = {});
std::string html_escaped(const std::string& text);
// In quotes, if a shell needs them.
std::string shell_word(const std::string& text);

}  // namespace brpsim
