#include "markets/settlement/formula_traps.hpp"

#include <cctype>
#include <cmath>
#include <functional>
#include <vector>

namespace brpsim {
namespace {

// What has been seen since a bracket opened.
struct Bracket {
  bool takes_any_number = false;  // of arguments, as max does
  int commas = 0;
  std::optional<std::size_t> comma_between_digits = {};
  bool is_comparing = false;
};

bool in_name(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '.';
}

std::string word_before(const std::string& text, std::size_t end) {
  std::size_t start = end;
  while (start > 0 && in_name(text[start - 1])) --start;
  return text.substr(start, end - start);
}

bool could_be_decimal_comma(const std::string& text, std::size_t at) {
  const std::string before = word_before(text, at);
  return !before.empty() && before.find_first_not_of("0123456789") == std::string::npos && at + 1 < text.size() &&
         std::isdigit(static_cast<unsigned char>(text[at + 1])) != 0;
}

// Comparisons that met a NaN, less those that the other side of && or || made irrelevant.
thread_local int undecided = 0;

template <class Compare>
double compare(double left, double right) {
  if (!std::isnan(left) && !std::isnan(right)) return Compare()(left, right) ? 1 : 0;
  ++undecided;
  return NAN;
}

// `Deciding` is the value of one side that settles the whole: false for &&, and true for ||.
template <bool Deciding>
double join(double left, double right) {
  const auto decides = [](double side) { return !std::isnan(side) && (side != 0) == Deciding; };
  const int unknown = static_cast<int>(std::isnan(left)) + static_cast<int>(std::isnan(right));
  if (!decides(left) && !decides(right)) return unknown > 0 ? NAN : static_cast<double>(!Deciding);
  undecided -= unknown;
  return static_cast<double>(Deciding);
}

template <class Operation>
double calculate(double left, double right) {
  return Operation()(left, right);
}

}  // namespace

std::optional<FormulaTrap> find_trap(const std::string& text) {
  std::vector<Bracket> open(1);
  for (std::size_t at = 0; at < text.size(); ++at) {
    Bracket& inner = open.back();
    const char letter = text[at];
    if (letter == '(') {
      const std::string name = word_before(text, at);
      open.push_back({.takes_any_number = name == "min" || name == "max" || name == "sum" || name == "avg"});
    } else if (letter == ')' && open.size() > 1) {
      if (inner.takes_any_number && inner.commas > 1 && inner.comma_between_digits) {
        return FormulaTrap{*inner.comma_between_digits, "this comma could be a decimal comma",
                           "write numbers with a decimal point, and put a space after a comma between arguments"};
      }
      open.pop_back();
    } else if (letter == ',') {
      if (open.size() == 1) return FormulaTrap{at, "a comma outside a function", "write numbers with a decimal point"};
      if (could_be_decimal_comma(text, at)) inner.comma_between_digits = at;
      ++inner.commas;
      inner.is_comparing = false;
    } else if (letter == '&' || letter == '|' || letter == '?' || letter == ':') {
      inner.is_comparing = false;
    } else if (letter == '<' || letter == '>' || letter == '!' || letter == '=') {
      const bool has_equals = text.compare(at + 1, 1, "=") == 0;
      if (letter == '=' && !has_equals)
        return FormulaTrap{at, "a single '='", "compare with '==', and name values under 'let'"};
      if (inner.is_comparing) {
        return FormulaTrap{at, "a second comparison would take the first one's result, 0 or 1",
                           "write a < x && x < b; if you do mean that result, put the first comparison in brackets"};
      }
      inner.is_comparing = true;
      at += has_equals ? 1 : 0;
    }
  }
  return std::nullopt;
}

void use_watchful_operators(mu::Parser& parser) {
  parser.EnableBuiltInOprt(false);
  parser.DefineOprt("||", join<true>, mu::prLOR);
  parser.DefineOprt("&&", join<false>, mu::prLAND);
  parser.DefineOprt("<", compare<std::less<>>, mu::prCMP);
  parser.DefineOprt("<=", compare<std::less_equal<>>, mu::prCMP);
  parser.DefineOprt(">", compare<std::greater<>>, mu::prCMP);
  parser.DefineOprt(">=", compare<std::greater_equal<>>, mu::prCMP);
  parser.DefineOprt("==", compare<std::equal_to<>>, mu::prCMP);
  parser.DefineOprt("!=", compare<std::not_equal_to<>>, mu::prCMP);
  parser.DefineOprt("+", calculate<std::plus<>>, mu::prADD_SUB);
  parser.DefineOprt("-", calculate<std::minus<>>, mu::prADD_SUB);
  parser.DefineOprt("*", calculate<std::multiplies<>>, mu::prMUL_DIV);
  parser.DefineOprt("/", calculate<std::divides<>>, mu::prMUL_DIV);
  parser.DefineOprt(
      "^", +[](double base, double power) { return std::pow(base, power); }, mu::prPOW, mu::oaRIGHT);
}

double evaluate_watchfully(const mu::Parser& parser) {
  undecided = 0;
  const double result = parser.Eval();
  return undecided > 0 ? NAN : result;
}

}  // namespace brpsim
