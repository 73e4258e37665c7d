#include "scenarios/src/data/market_document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/csv.hpp"
#include "scenarios/src/data/grid_builder.hpp"
#include "scenarios/src/data/row_selection.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/data/units.hpp"
#include "scenarios/src/data/xml_name.hpp"

namespace brpsim {
namespace {

using Labels = std::map<std::string, std::string>;

constexpr const char* contract_label = "contract_MarketAgreement.type";
constexpr const char* sequence_label = "classificationSequence_AttributeInstanceComponent.position";
constexpr const char* direction_label = "flowDirection.direction";
constexpr const char* category_label = "imbalance_Price.category";

std::string text_in(pugi::xml_node parent, std::string_view name) {
  return std::string(trim(child(parent, name).child_value()));
}

std::string label_or_empty(const Labels& labels, const std::string& name) {
  return labels.contains(name) ? labels.at(name) : "";
}

// One Period element, with what says which series it belongs to.
struct DocumentPeriod {
  pugi::xml_node node;
  Labels labels;
  std::string curve_type;
};

struct DocumentValue {
  double number = 0;
  int line = 0;
  const DocumentPeriod* source = nullptr;
};

struct DocumentColumn {
  std::string name;
  Role role = Role::none;
  const DocumentPeriod* first = nullptr;
  std::map<std::pair<Instant, Instant>, DocumentValue> values = {};
};

// The clock of the area's market. An area's code has its country in the third and fourth place.
std::string zone_of_area(const std::string& code) {
  const std::map<std::string, std::string> others{
      {"FI", "Europe/Helsinki"}, {"RO", "Europe/Bucharest"}, {"GR", "Europe/Athens"}, {"LT", "Europe/Vilnius"},
      {"LV", "Europe/Riga"},     {"PT", "Europe/Lisbon"},    {"GB", "Europe/London"}, {"IE", "Europe/Dublin"}};
  const auto found = code.size() > 5 ? others.find(code.substr(3, 2)) : others.end();
  return found == others.end() ? "Europe/Brussels" : found->second;
}

class MarketDocument {
 public:
  MarketDocument(pugi::xml_node root, std::string_view text, const DataFile& file)
      : name_(file.path.string()), type_(text_in(root, "type")) {
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
      line_ends_.push_back(at);
    if (local_name(root.name()).starts_with("Acknowledgement")) {
      throw InputError(place_of(root),
                       "ENTSO-E sent no data, but this: " + on_one_line(text_in(child(root, "Reason"), "text")),
                       "change the request, and download again");
    }
    if (text_in(child(root, "docStatus"), "value") == "A13") notes_.emplace_back("the document is marked as withdrawn");
    list_periods(root);
    select(file.where);
    // A price document can hold several auctions. The first day-ahead one is the coupled market's.
    if (type_ == "A44") prefer(contract_label, "A01", "day-ahead contract");
    if (type_ == "A44") prefer(sequence_label, "1", "first sequence");
    for (const DocumentPeriod& period : periods_) read_points(period);
    if (columns_.empty()) throw InputError(place_of(root), "the document holds no values", "download it again");
  }

  [[nodiscard]] CellGrid grid() const {
    std::map<std::pair<Instant, Instant>, int> lines;
    GridBuilder builder(name_);
    builder.start_row(place_of(periods_.front().node).line);
    builder.set_cell(0, "start");
    builder.set_cell(1, "end");
    std::vector<Role> roles(2, Role::none);
    for (const auto& [name, column] : columns_) {
      const std::string unit = unit_of(*column.first);
      builder.set_cell(roles.size(), unit.empty() ? name : fmt::format("{} [{}]", name, unit));
      roles.push_back(column.role);
      for (const auto& [interval, value] : column.values) lines.emplace(interval, value.line);
    }
    for (const auto& [interval, line] : lines) {
      builder.start_row(line);
      builder.set_cell(0, format_instant(interval.first));
      builder.set_cell(1, format_instant(interval.second));
      for (std::size_t place = 2; const auto& [name, column] : columns_) {
        if (const auto value = column.values.find(interval); value != column.values.end())
          builder.set_cell(place, beyond_doubt(fmt::format("{}", value->second.number + 0.0)));
        ++place;
      }
    }
    CellGrid grid = std::move(builder).finish();
    grid.notes = notes_;
    grid.described = {.layout = "ENTSO-E market document " + type_,
                      .market_zone = zone_of_area(area_),
                      .area = selected_area(),
                      .roles = roles};
    return grid;
  }

 private:
  [[nodiscard]] std::string selected_area() const {
    for (const auto& [label, value] : periods_.front().labels) {
      if (label.ends_with("Domain.mRID")) return value;
    }
    return "";
  }

  [[nodiscard]] Location place_of(pugi::xml_node node) const {
    const auto offset = static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 0));
    return {name_, 1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin())};
  }

  void list_periods(pugi::xml_node root) {
    Labels of_document;
    for (const pugi::xml_node series : root) {
      const std::string tag(local_name(series.name()));
      if (tag.ends_with("Domain.mRID")) area_ = of_document[tag] = trim(series.child_value());
      if (tag != "TimeSeries" || text_in(series, "cancelledTS") == "A01") continue;
      Labels labels = of_document;
      for (const pugi::xml_node field : series) {
        const std::string name(local_name(field.name()));
        const bool identifies =
            name != "mRID" && name != "curveType" && !name.ends_with("DateTime") && !name.starts_with("auction.mRID");
        if (identifies && field.first_child().type() == pugi::node_pcdata) labels[name] = trim(field.child_value());
        if (name == "MktPSRType") labels["psrType"] = text_in(field, "psrType");
        if (name.ends_with("Domain.mRID")) area_ = labels[name];
      }
      if (type_ == "A44") labels.try_emplace(sequence_label, "1");
      if (type_ == "A44") labels.try_emplace(contract_label, "A01");
      for (const pugi::xml_node period : series) {
        if (!local_name(period.name()).ends_with("Period")) continue;
        labels["resolution"] = text_in(period, "resolution");
        if (const std::string category = text_in(child(period, "Point"), category_label); !category.empty())
          labels[category_label] = category;
        periods_.push_back({period, labels, text_in(series, "curveType")});
      }
    }
  }

  [[nodiscard]] std::vector<std::string> values_of(const std::string& label) const {
    std::set<std::string> values;
    for (const DocumentPeriod& period : periods_) values.insert(label_or_empty(period.labels, label));
    return {values.begin(), values.end()};
  }

  void keep(const std::string& label, const std::set<std::string>& values) {
    std::erase_if(periods_,
                  [&](const DocumentPeriod& period) { return !values.contains(label_or_empty(period.labels, label)); });
  }

  void select(const std::vector<Condition>& conditions) {
    for (const Condition& condition : conditions) {
      std::set<std::string> labels;
      for (const DocumentPeriod& period : periods_) {
        for (const auto& [label, value] : period.labels) labels.insert(label);
      }
      const std::vector<std::string> names(labels.begin(), labels.end());
      const Condition on_area{"Domain.mRID", {}, {}};
      const bool means_area = lower_case(condition.column) == "area";
      const std::optional<std::size_t> found = (means_area ? on_area : condition).column_among(names);
      if (!found) continue;
      keep(names[*found], condition.values_among(values_of(names[*found]), names[*found], name_));
      chosen_.insert(names[*found]);
    }
  }

  void prefer(const char* label, const std::string& usual, const char* meaning) {
    const std::vector<std::string> values = values_of(label);
    if (values.size() < 2 || chosen_.contains(label) || std::ranges::count(values, usual) == 0) return;
    keep(label, {usual});
    notes_.push_back(fmt::format("only the {} ({}) is read, of {}; `where` picks another, as in {}={}", meaning, usual,
                                 fmt::join(values, ", "), label == contract_label ? "contract" : "sequence",
                                 values.back()));
  }

  [[nodiscard]] Instant instant_in(pugi::xml_node interval, const char* name) const {
    return parse_instant(text_in(interval, name), "UTC", place_of(interval));
  }

  // Days, weeks and months have no fixed length, so there the period itself must be one of them or divide evenly.
  [[nodiscard]] Duration step_of(const DocumentPeriod& period, Duration length) const {
    const std::string& text = period.labels.at("resolution");
    if (const std::optional<Duration> step = parse_iso_duration(text); step && length % *step == Duration(0))
      return *step;
    const auto is_point = [](pugi::xml_node node) { return local_name(node.name()) == "Point"; };
    if (text.starts_with('P') && !text.starts_with("PT") &&
        std::count_if(period.node.begin(), period.node.end(), is_point) == 1)
      return length;
    throw InputError(
        place_of(period.node),
        fmt::format("the resolution {} does not divide the period of {}", quote_cell(text), format_duration(length)),
        "download the data at a resolution of an hour or less");
  }

  void read_points(const DocumentPeriod& period) {
    const pugi::xml_node interval = child(period.node, "timeInterval");
    const Instant start = instant_in(interval ? interval : period.node, "start");
    const Instant end = instant_in(interval, "end");
    if (end <= start)
      throw InputError(place_of(interval), "the period does not end after it starts", "download it again");
    const std::string& curve = period.curve_type;
    if (!curve.empty() && curve != "A01" && curve != "A03") {
      throw InputError(place_of(period.node),
                       fmt::format("the curve type {} gives values at instants, not over intervals", quote_cell(curve)),
                       "download it with the curve type A01 or A03");
    }
    const Duration step = step_of(period, end - start);
    const std::int64_t positions = (end - start) / step;
    // A period can hold points of several price categories, each with its own run of positions.
    std::map<std::string, std::map<std::int64_t, pugi::xml_node>> by_category;
    for (const pugi::xml_node point : period.node) {
      if (local_name(point.name()) != "Point") continue;
      const double position = parse_number(text_in(point, "position"), '.').value_or(0);
      if (position < 1 || position > static_cast<double>(positions) || position != std::floor(position) ||
          !by_category[text_in(point, category_label)].emplace(static_cast<std::int64_t>(position), point).second) {
        throw InputError(place_of(point),
                         fmt::format("the position {} is repeated, or not one of its period's {}",
                                     quote_cell(text_in(point, "position")), positions),
                         "download the file again");
      }
    }
    for (const auto& [category, points] : by_category) {
      for (auto point = points.begin(); point != points.end(); ++point) {
        // Under A03 a point holds until the next one, or to the end of its period.
        const std::int64_t next = curve != "A03"                     ? point->first + 1
                                  : std::next(point) == points.end() ? positions + 1
                                                                     : std::next(point)->first;
        read_point(period, point->second, category, {start + (point->first - 1) * step, start + (next - 1) * step},
                   step);
      }
    }
  }

  void read_point(const DocumentPeriod& period, pugi::xml_node point, const std::string& category,
                  std::pair<Instant, Instant> span, Duration step) {
    const Location where = place_of(point);
    for (const pugi::xml_node field : point) {
      const std::string_view name = local_name(field.name());
      if (name != "quantity" && !name.ends_with(".amount")) continue;
      const std::string_view text = trim(field.child_value());
      const std::optional<double> number = parse_number(text, '.');
      if (!number && is_missing(text)) continue;
      if (!number) throw InputError(where, quote_cell(text) + " is not a number", "download the file again");
      const std::string direction = label_or_empty(period.labels, direction_label);
      const bool is_signed = type_ == "A86" && !direction.empty();
      const double value = !is_signed ? *number : direction == "A02" ? -std::abs(*number) : *number;
      DocumentColumn& column = column_for(name, is_signed ? "" : direction, category, period);
      if (is_signed) column.role = Role::system_imbalance;
      values_ += static_cast<std::size_t>((span.second - span.first) / step);
      if (values_ > most_rows)
        throw InputError(where, fmt::format("the document holds more than the limit of {} values", most_rows),
                         "download a shorter period");
      for (Instant from = span.first; from < span.second; from += step)
        add(column, {from, from + step}, {value, where.line, &period});
    }
  }

  DocumentColumn& column_for(std::string_view field, const std::string& direction, const std::string& category,
                             const DocumentPeriod& period) {
    const bool is_volume = field == "quantity";
    std::string name = is_volume ? "Point_quantity" : std::string(field);
    Role role = Role::none;
    if (type_ == "A44")
      role = label_or_empty(period.labels, contract_label) == "A01" ? Role::day_ahead_price : Role::intraday_price;
    if (type_ == "A85")
      role = category == "A04"   ? Role::price_long
             : category == "A05" ? Role::price_short
             : category.empty()  ? Role::imbalance_price
                                 : Role::none;
    if (type_ == "A84" && (direction == "A01" || direction == "A02"))
      role = direction == "A01" ? Role::up_price : Role::down_price;
    if (type_ == "A83" && (direction == "A01" || direction == "A02"))
      role = direction == "A01" ? Role::up_volume : Role::down_volume;
    if (!category.empty())
      name += fmt::format(" {}({})", category == "A04" ? "long " : category == "A05" ? "short " : "", category);
    if (!direction.empty())
      name += fmt::format(" {}({})", direction == "A01" ? "up " : direction == "A02" ? "down " : "", direction);
    DocumentColumn& column = columns_.try_emplace(name, DocumentColumn{name, role, &period}).first->second;
    if (column.first != &period && &period != last_compared_) refuse_other_series(*column.first, period, false);
    last_compared_ = &period;
    return column;
  }

  // Periods of one series may differ in their resolution, unless they overlap. Directions and categories have columns.
  void refuse_other_series(const DocumentPeriod& first, const DocumentPeriod& second, bool they_overlap) const {
    for (const auto& [label, value] : second.labels) {
      const bool may_differ =
          label == direction_label || label == category_label || (label == "resolution" && !they_overlap);
      if (may_differ || !first.labels.contains(label) || first.labels.at(label) == value) continue;
      throw told_apart_by(label, values_of(label), "the document holds several series", place_of(second.node));
    }
  }

  void add(DocumentColumn& column, std::pair<Instant, Instant> interval, const DocumentValue& value) const {
    const auto [place, is_new] = column.values.emplace(interval, value);
    DocumentValue& kept = place->second;
    if (is_new) {
      if (place != column.values.begin() && std::prev(place)->first.second > interval.first)
        refuse_other_series(*std::prev(place)->second.source, *value.source, true);
      if (std::next(place) != column.values.end() && std::next(place)->first.first < interval.second)
        refuse_other_series(*std::next(place)->second.source, *value.source, true);
    } else if (label_or_empty(kept.source->labels, direction_label) !=
               label_or_empty(value.source->labels, direction_label)) {
      kept.number += value.number;  // some operators give both a surplus and a deficit
    } else if (kept.number != value.number) {
      throw InputError({name_, value.line},
                       fmt::format("'{}' has two values for {}: {} here and {} on line {}", column.name,
                                   format_instant(interval.first), value.number, kept.number, kept.line),
                       "download the file again");
    }
  }

  static std::string unit_of(const DocumentPeriod& period) {
    const auto label = [&](const char* name) { return label_or_empty(period.labels, name); };
    const std::string currency = label("currency_Unit.name");
    const std::string per = label("price_Measure_Unit.name") + label("price_Measurement_Unit.name");
    if (!currency.empty()) return unit_in(currency + "/" + (per.empty() ? "MWh" : per));
    return unit_in(label("quantity_Measure_Unit.name") + label("quantity_Measurement_Unit.name"));
  }

  std::string name_;
  std::string type_;
  std::string area_;
  std::vector<std::size_t> line_ends_;
  std::vector<DocumentPeriod> periods_;
  std::set<std::string> chosen_;  // the labels that the user's conditions name
  std::map<std::string, DocumentColumn> columns_;
  const DocumentPeriod* last_compared_ = nullptr;
  std::size_t values_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace

bool is_market_document(pugi::xml_node root) {
  const std::string_view name = local_name(root.name());
  return name.ends_with("_MarketDocument") &&
         (name.starts_with("Acknowledgement") || child(child(child(root, "TimeSeries"), "Period"), "Point"));
}

CellGrid read_market_document(pugi::xml_node root, std::string_view text, const DataFile& file) {
  return MarketDocument(root, text, file).grid();
}

}  // namespace brpsim
