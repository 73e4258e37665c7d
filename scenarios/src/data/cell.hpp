// What the text of one cell means: nothing, a number, or words.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace brpsim {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool is_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z'); }

// Replaces no-break and thin spaces, the Unicode minus, dashes and curly apostrophes with their ASCII forms.
void simplify_typography(std::string& text);

std::string_view trim(std::string_view text);

// Trimmed, with one space for each run of spaces and line breaks.
std::string on_one_line(std::string_view text);

// In quotes and cut short, for a message.
std::string quote_cell(std::string_view cell);

// In lower case, split at punctuation and where the case rises: "HourUTC (from)" gives hour, utc, from.
std::vector<std::string> words_of(std::string_view text);
bool has_word(std::string_view text, std::initializer_list<std::string_view> wanted);

// Empty, "-", "N/A" and the like.
bool is_missing(std::string_view cell);

// A finite number with that decimal mark, and perhaps thousands marks, an exponent or a currency sign.
std::optional<double> parse_number(std::string_view cell, char decimal_mark);

// With either decimal mark.
bool is_number(std::string_view cell);

}  // namespace brpsim
