#include "markets/settlement/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <deque>
#include <set>

#include "engine/core/names.hpp"
#include "markets/settlement/formula_traps.hpp"

namespace brpsim {
namespace {

const std::vector<std::string> function_names = {"abs", "min", "max",   "clamp", "sign", "sqrt",
                                                 "exp", "ln",  "log10", "tanh",  "rint"};

class Formula final : public Design {
 public:
  explicit Formula(const Value& settings) : names_(names_of(formula_variables())) {
    values_.resize(names_.size());
    for (const Value& parameter : settings.items_of("parameters")) add_name(parameter, parameter.number);
    for (const Value& step : settings.items_of("let")) {
      compile(step);
      add_name(step, 0);
      expressions_.back().result = &values_.back();
    }
    compile(settings["price_short"]).result = &result_.price_short;
    const Value* price_long = settings.find("price_long");
    single_price_ = price_long == nullptr || price_long->text == settings["price_short"].text;
    if (!single_price_) compile(*price_long).result = &result_.price_long;
    for (std::size_t v = 0; v < formula_variables().size(); ++v) {
      if (used_.contains(names_[v])) inputs_.emplace_back(&values_[v], formula_variables()[v].read);
    }
  }

  void price(std::span<const Period> periods, std::span<Prices> prices) override {
    if (std::fetestexcept(FE_INVALID) != 0) std::feclearexcept(FE_INVALID);
    for (std::size_t i = 0; i < periods.size(); ++i) {
      for (const auto& [value, read] : inputs_) *value = read(periods[i]);
      for (Expression& expression : expressions_) {
        *expression.result = expression.parser.Eval();
        if (!std::isfinite(*expression.result)) stop(expression, periods[i]);
      }
      prices[i] = single_price_ ? both_sides(result_.price_short) : result_;
    }
    if (std::fetestexcept(FE_INVALID) != 0) check_choices(periods);
  }

  [[nodiscard]] bool uses(const std::string& name) const { return used_.contains(name); }

 private:
  struct Expression {
    Value source;
    mu::Parser parser;
    mu::Parser watchful;
    double* result = nullptr;
  };

  void add_name(const Value& entry, double value) {
    const std::string& name = entry.key;
    const auto is_word = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
    if (name.empty() || name.size() > 60 || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
        !std::ranges::all_of(name, is_word)) {
      throw InputError(entry.where, fmt::format("'{}' cannot be a name in a formula", name),
                       "start with a letter, and use letters, digits and _");
    }
    if (std::ranges::count(names_, name) + std::ranges::count(function_names, name) > 0) {
      throw InputError(entry.where, fmt::format("the name '{}' is already taken", name), "choose another");
    }
    names_.push_back(name);
    values_.push_back(value);
  }

  [[noreturn]] static void refuse(const Value& source, const std::string& text, std::size_t position,
                                  const std::string& cause, const std::string& fix) {
    position = std::min(position, text.size());
    throw InputError(source.where,
                     fmt::format("in '{}' at position {}: {}\n    {}\n    {}^", source.key, position + 1, cause, text,
                                 std::string(position, ' ')),
                     fix);
  }

  static void define_functions(mu::Parser& parser) {
    parser.ClearConst();
    parser.DefineFun(
        "clamp", +[](double x, double low, double high) {
          return std::isnan(low + high) ? NAN : std::min(std::max(x, low), high);
        });
    // muParser's own drop a NaN without a word.
    parser.DefineFun(
        "sign", +[](double x) { return x > 0   ? 1
                                       : x < 0 ? -1
                                               : x * x; });
    parser.DefineFun(
        "min", +[](const double* x, int n) {
          return *std::min_element(x, x + n, [](double a, double b) { return std::isnan(a) || a < b; });
        });
    parser.DefineFun(
        "max", +[](const double* x, int n) {
          return *std::min_element(x, x + n, [](double a, double b) { return std::isnan(a) || a > b; });
        });
  }

  // Only after some operation has given NaN is it worth asking whether a choice rested on it.
  void check_choices(std::span<const Period> periods) {
    for (const Period& period : periods) {
      for (const auto& [value, read] : inputs_) *value = read(period);
      for (Expression& expression : expressions_) {
        *expression.result = evaluate_watchfully(expression.watchful);
        if (std::isnan(*expression.result)) stop(expression, period);
      }
    }
  }

  void prepare(mu::Parser& parser, const std::string& text) {
    define_functions(parser);
    // Its optimiser regroups arithmetic, which would change last digits.
    parser.EnableOptimizer(false);
    for (std::size_t v = 0; v < names_.size(); ++v) parser.DefineVar(names_[v], &values_[v]);
    parser.SetExpr(text);
  }

  Expression& compile(const Value& source) {
    std::string text = source.text;
    std::ranges::replace(text, '\n', ' ');
    if (const std::optional<FormulaTrap> trap = find_trap(text))
      refuse(source, text, trap->position, trap->cause, trap->fix);
    Expression& expression = expressions_.emplace_back();
    expression.source = source;
    try {
      prepare(expression.parser, text);
      expression.parser.Eval();
      for (const auto& [name, address] : expression.parser.GetUsedVar()) used_.insert(name);
      use_watchful_operators(expression.watchful);
      prepare(expression.watchful, text);
    } catch (const mu::Parser::exception_type& problem) {
      const std::size_t position = problem.GetPos() < 0 ? text.size() : problem.GetPos();
      if (problem.GetCode() != mu::ecUNASSIGNABLE_TOKEN) {
        const std::string& message = problem.GetMsg();
        refuse(source, text, position, message.substr(0, message.find(" at ")),
               "check the brackets and operators; a choice is written condition ? a : b");
      }
      std::vector<std::string> known = names_;
      known.insert(known.end(), function_names.begin(), function_names.end());
      const std::string token = problem.GetToken().substr(0, problem.GetToken().find(' '));
      refuse(
          source, text, position, fmt::format("'{}' is unknown", token),
          token == "and" || token == "or" || std::isalpha(static_cast<unsigned char>(token[0])) == 0
              ? "the operators are + - * / ^ < <= > >= == != && || and ? :"
              : fmt::format("did you mean '{}'? 'brpsim list variables' shows them all", nearest_name(token, known)));
    }
    return expression;
  }

  [[noreturn]] void stop(const Expression& expression, const Period& period) const {
    std::vector<std::string> inputs;
    for (const auto& [name, address] : expression.parser.GetUsedVar())
      inputs.push_back(fmt::format("{} = {}", name, *address));
    throw NonFinitePrice(
        expression.source.where,
        fmt::format("'{}' gave {} in round {}, with {}", expression.source.key, *expression.result, period.round,
                    inputs.empty() ? "no inputs" : fmt::format("{}", fmt::join(inputs, ", "))),
        "guard it, as in: up_mw > 0 ? cost / up_mw : day_ahead_price");
  }

  // Deques, because the parsers hold the addresses of the values.
  std::vector<std::string> names_;
  std::deque<double> values_;
  std::deque<Expression> expressions_;
  std::set<std::string> used_;
  std::vector<std::pair<double*, double (*)(const Period&)>> inputs_;
  Prices result_;
  bool single_price_ = false;
};

}  // namespace

const std::vector<FormulaVariable>& formula_variables() {
  using P = const Period&;
  static const std::vector<FormulaVariable> variables = {
      {"system_imbalance_mw", "MW", "Mean over the period; positive is long",
       [](P p) { return p.is_short() || p.is_long() ? p.system_imbalance_mw : 0; }},
      {"previous_imbalance_mw", "MW", "That of the period before; 0 in the first",
       [](P p) { return p.previous_imbalance_mw; }},
      {"day_ahead_price", "money/MWh", "Day-ahead price", [](P p) { return p.day_ahead_price; }},
      {"intraday_price", "money/MWh", "The scenario's intraday index, or else the day-ahead price",
       [](P p) { return p.intraday_price; }},
      {"marginal_price", "money/MWh", "Of the last bid activated in the system's direction",
       [](P p) { return p.marginal_price; }},
      {"average_price", "money/MWh", "Mean of the bids activated in the system's direction",
       [](P p) { return p.average_price; }},
      {"up_price", "money/MWh", "Marginal upward price; the best bid if none was activated",
       [](P p) { return p.up().price; }},
      {"down_price", "money/MWh", "Marginal downward price; the best bid if none was activated",
       [](P p) { return p.down().price; }},
      {"up_average_price", "money/MWh", "Mean upward price; the best bid if none was activated",
       [](P p) { return p.up().average; }},
      {"down_average_price", "money/MWh", "Mean downward price; the best bid if none was activated",
       [](P p) { return p.down().average; }},
      {"best_up_price", "money/MWh", "The cheapest up bid", [](P p) { return p.up().best_price; }},
      {"best_down_price", "money/MWh", "The highest down bid", [](P p) { return p.down().best_price; }},
      {"mid_price", "money/MWh", "Mean of the two best bids", [](P p) { return p.mid_price(); }},
      {"up_mw", "MW", "Activated upward, averaged over the period", [](P p) { return p.up().mw; }},
      {"down_mw", "MW", "Activated downward, averaged over the period", [](P p) { return p.down().mw; }},
      {"up_reserve_mw", "MW", "All up bids", [](P p) { return p.up().capacity_mw; }},
      {"down_reserve_mw", "MW", "All down bids", [](P p) { return p.down().capacity_mw; }},
      {"unserved_mw", "MW", "What the ladder could not cover", [](P p) { return p.unserved_mw; }},
      {"provider_payment", "money", "Paid to providers for the period", [](P p) { return p.provider_payment; }},
      {"regulation_state", "", "0, 1, -1 or 2, as in the Netherlands",
       [](P p) { return static_cast<double>(p.regulation_state); }},
      {"hours", "h", "Length of the settlement period", [](P p) { return p.hours; }},
  };
  return variables;
}

std::vector<FormulaVariable> variables_used_by(const Value& settings) {
  const Formula formula(settings);
  std::vector<FormulaVariable> used = formula_variables();
  std::erase_if(used, [&](const FormulaVariable& variable) { return !formula.uses(variable.name); });
  return used;
}

DesignType formula_design() {
  using namespace spec;
  return {record("formula", "Your own rule, as expressions over the period's variables",
                 {text("price_short", "What a short party pays"),
                  text("price_long", "What a long party is paid; the same if left out").optional(),
                  map("parameters", "Named numbers, which a sweep can vary", number()).optional(),
                  map("let", "Named steps, each of which may use the ones before it", text()).optional()}),
          [](const Value& settings, std::size_t) { return Rulebook(std::make_unique<Formula>(settings)); }, "",
          [](const Value& settings) {
            return Formula(settings).uses("intraday_price") ? std::vector{Need::intraday_price} : std::vector<Need>();
          }};
}

}  // namespace brpsim
