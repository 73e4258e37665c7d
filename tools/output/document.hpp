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

struct Document {
  std::vector<std::variant<Heading, Paragraph, TextTable>> blocks;

  void heading(std::string text) { blocks.emplace_back(Heading{std::move(text)}); }
  void paragraph(std::string text) { blocks.emplace_back(Paragraph{std::move(text)}); }
  void table(TextTable rows) { blocks.emplace_back(std::move(rows)); }
};

std::string to_text(const Document& document);
std::string to_markdown(const Document& document);
std::string to_latex(const Document& document);

}  // namespace brpsim
