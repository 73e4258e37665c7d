#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <charconv>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/ladder_layouts.hpp"
#include "scenarios/src/data/number_column.hpp"
#include "scenarios/src/data/stamp.hpp"

namespace brpsim {
namespace {

using std::chrono::hours;
using std::chrono::minutes;

// The first column whose header starts with one of these, tried in order.
std::optional<std::size_t> column_starting(const Row& header, std::initializer_list<std::string_view> starts) {
  for (const std::string_view start : starts) {
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
      std::string name = lower_case(header.cells[column]);
      std::ranges::replace(name, ' ', '_');
      const bool is_direction = name.find("direction") != std::string::npos;
      if (name.starts_with(start) && is_direction == start.ends_with("direction")) return column;
    }
  }
  return std::nullopt;
}

std::string upper_case(std::string_view text) {
  return boost::to_upper_copy(std::string(text), std::locale::classic());
}

// "aFRR", in whatever case it was written.
std::string reserve_name(std::string_view text) {
  std::string name = upper_case(text);
  return name.size() == 4 && name.ends_with("FRR") ? lower_case(name.substr(0, 1)) + "FRR" : name;
}

struct Columns {
  std::optional<std::size_t> date, product, price, payment, mw, reserve, country;

  explicit Columns(const Row& header)
      : date(column_starting(header, {"date_from", "delivery_date"})),
        product(column_starting(header, {"product"})),
        price(column_starting(header, {"energy_price"})),
        payment(column_starting(header, {"energy_price_payment_direction"})),
        mw(column_starting(header, {"allocated_capacity", "offered_capacity"})),
        reserve(column_starting(header, {"type_of_reserves"})),
        country(column_starting(header, {"country"})) {}
};

class BidListReader {
 public:
  explicit BidListReader(LadderSource& source)
      : columns_(source.grid.rows[source.header_row]),
        table_(make_table(std::move(source.grid), source.header_row,
                          [this](const Row& row) { return is_number(cell(row, columns_.mw)) && !is_remark(row); })),
        file_(source.file),
        zone_(TimeZone::named(source.file.timezone, source.file.named_at)),
        country_(choose_country(source.file.country)) {}

  std::vector<LadderHistory> read() {
    const std::vector<double> prices = read_numbers(table_, columns_.price.value(), file_.decimal);
    const std::vector<double> volumes = read_numbers(table_, columns_.mw.value(), file_.decimal);
    std::map<std::string, std::map<Instant, TimedBids>> by_reserve;
    // Thousands of rows share each date and product.
    std::map<std::array<std::string_view, 3>, std::pair<std::vector<Bid>*, bool>> sides;
    for (std::size_t index = 0; index < table_.body.rows.size(); ++index) {
      const Row& row = table_.body.rows[index];
      if (upper_case(cell(row, columns_.country)) != country_) continue;
      auto& [side, up] = sides[{cell(row, columns_.reserve), cell(row, columns_.date), cell(row, columns_.product)}];
      if (side == nullptr) {
        const TimedBids block = block_of(row);
        TimedBids& period =
            by_reserve[reserve_name(cell(row, columns_.reserve))].try_emplace(block.start, block).first->second;
        if (period.end != block.end) refuse(row, "products of different lengths start together", "keep one kind");
        up = lower_case(cell(row, columns_.product)).starts_with("pos");
        side = up ? &period.bids.up : &period.bids.down;
      }
      if (std::isnan(prices[index]) || !(volumes[index] >= 0)) {
        refuse(row, "the bid lacks a price, or its capacity is missing or negative", "correct or remove the row");
      }
      // An up bid's price is what the operator pays, and a down bid's what it is paid.
      side->push_back({volumes[index], operator_pays(row) == up ? prices[index] : -prices[index]});
    }
    std::vector<LadderHistory> histories;
    for (auto& [reserve, periods] : by_reserve) {
      LadderHistory& history = histories.emplace_back(LadderHistory{"", reserve, {}, notes_});
      for (auto& [start, period] : periods) history.periods.push_back(std::move(period));
    }
    return histories;
  }

 private:
  static std::string_view cell(const Row& row, std::optional<std::size_t> column) {
    return column ? row.cell(*column) : std::string_view();
  }

  [[noreturn]] void refuse(const Row& row, const std::string& cause, const std::string& fix) const {
    throw InputError(table_.at(row), cause, fix);
  }

  std::string choose_country(const std::string& wanted) {
    if (table_.body.rows.empty()) throw InputError(table_.at_header(), "the list has no bids", "download it again");
    std::set<std::string> present;
    for (const Row& row : table_.body.rows) {
      present.insert(upper_case(cell(row, columns_.country)));
      if (present.size() > 1 && present.contains(""))
        refuse(row, "some bids have a country and some have none", "fill in the column");
    }
    if (!columns_.country || (wanted.empty() && present.size() == 1)) return std::string(*present.begin());
    const std::string name = wanted.empty() ? "DE" : wanted;
    const auto match = std::ranges::find(present, lower_case(name), lower_case);
    if (match == present.end()) {
      throw InputError(table_.at_header(), fmt::format("the list has no bids from '{}'", name),
                       fmt::format("set `country` to one of {}", fmt::join(present, ", ")));
    }
    if (wanted.empty())
      notes_.push_back(
          fmt::format("only the bids from DE are used; `country` picks among {}", fmt::join(present, ", ")));
    return std::string(*match);
  }

  [[nodiscard]] bool operator_pays(const Row& row) const {
    const std::string_view payment = cell(row, columns_.payment);
    if (payment == "GRID_TO_PROVIDER" || lower_case(payment) == "grid_to_provider") return true;
    if (payment == "PROVIDER_TO_GRID" || lower_case(payment) == "provider_to_grid") return false;
    refuse(row, quote_cell(payment) + " is not a payment direction", "write GRID_TO_PROVIDER or PROVIDER_TO_GRID");
  }

  [[nodiscard]] WallTime midnight_of(const Row& row) const {
    const std::string_view text = cell(row, columns_.date);
    const auto written = parse_time(text);
    if (!written || !written->stamp.date) refuse(row, quote_cell(text) + " is not a date", "write it as 2019-11-30");
    const WrittenDate date = *written->stamp.date;
    const auto day_first = date.midnight(false);
    const auto month_first = date.open_order_mark != 0 ? date.midnight(true) : std::nullopt;
    const bool open = day_first && month_first && day_first != month_first && date.open_order_mark != '.';
    if (open && file_.date_order == DateOrder::detect) {
      refuse(row, quote_cell(text) + " could be day first or month first",
             "set `date_order: day_first` or `date_order: month_first`");
    }
    const auto midnight =
        month_first && (!day_first || file_.date_order == DateOrder::month_first) ? month_first : day_first;
    if (!midnight) refuse(row, quote_cell(text) + " is not in the calendar", "correct the date");
    return *midnight;
  }

  // POS_08_12 is from 08:00 to 12:00 on the clock; NEG_005 is the day's fifth quarter-hour.
  [[nodiscard]] TimedBids block_of(const Row& row) const {
    const std::string_view product = cell(row, columns_.product);
    std::vector<std::string> words;
    std::istringstream parts(lower_case(product));
    for (std::string word; std::getline(parts, word, '_');) words.push_back(word);
    std::vector<int> numbers;
    for (const std::string& word : words) {
      int number = 0;
      if (std::from_chars(word.data(), word.data() + word.size(), number).ec == std::errc() && number >= 0)
        numbers.push_back(number);
    }
    const auto instant = [&](int hour) {
      const WallTime wall = midnight_of(row) + hours(hour);
      const auto found = zone_.occurrences(wall);
      return found ? found->first : zone_.occurrences(wall + hours(1)).value().first;
    };
    if (!words.empty() && (words[0] == "pos" || words[0] == "neg") && numbers.size() + 1 == words.size()) {
      if (numbers.size() == 2 && numbers[0] < numbers[1] && numbers[1] <= 24) {
        return {instant(numbers[0]), instant(numbers[1]), {}, table_.at(row)};
      }
      if (numbers.size() == 1 && numbers[0] >= 1 && numbers[0] <= 100) {
        const Instant end = instant(0) + numbers[0] * minutes(15);
        return {end - minutes(15), end, {}, table_.at(row)};
      }
    }
    refuse(row, quote_cell(product) + " is not a product with a direction and a time",
           "use a list with products such as POS_08_12 or NEG_005; peak and off-peak weeks are not read");
  }

  Columns columns_;
  Table table_;
  const DataFile& file_;
  TimeZone zone_;
  std::vector<std::string> notes_;
  std::string country_;
};

}  // namespace

bool is_bid_list_header(const Row& row) {
  const Columns columns(row);
  return columns.date && columns.product && columns.price && columns.payment && columns.mw;
}

std::vector<LadderHistory> read_bid_list(LadderSource source) { return BidListReader(source).read(); }

}  // namespace brpsim
