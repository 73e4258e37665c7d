#include "tools/analysis/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/model/naming.hpp"
#include "tools/analysis/comparison.hpp"
#include "tools/output/csv.hpp"

namespace brpsim {
namespace {

// Keeps the order in which the names first appear.
void add_new_names(std::vector<std::string>& all, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (std::ranges::find(all, name) == all.end()) all.push_back(name);
  }
}

// A table has the columns of all its cases, and a case leaves empty those that it lacks.
class Exporter {
 public:
  Exporter(const LogFile& log, const ExportRequest& request, const std::function<void(const std::string&)>& write)
      : log_(log), request_(request), write_(write) {
    if (log.root().has_attribute("sweep_keys")) sweep_keys_ = log.root().texts_attribute("sweep_keys");
  }

  void write_table(const std::vector<std::string>& cases) {
    const std::string& table = request_.table;
    if (table == "rounds" || table == "agents") {
      write_rounds(cases);
    } else if (table == "trace") {
      header(",first_round,end_round,quantity,mean");
      for (const std::string& name : cases) add_trace(name);
    } else if (table == "policies") {
      header(",group,rounds_done,option,probability");
      for (const std::string& name : cases) add_policies(name);
    } else {
      write_measures(cases);
    }
    write_(text_);
  }

 private:
  void header(const std::string& index) {
    text_ = "case";
    for (const std::string& key : sweep_keys_) text_ += "," + csv_text(key);
    text_ += ",replication" + index;
    for (const std::string& name : columns_) text_ += "," + csv_text(name);
    text_ += "\n";
  }

  hdf5::Group start_case(const std::string& name) {
    hdf5::Group group = log_.case_group(name);
    case_cells_ = csv_text(name);
    for (std::size_t key = 0; key < sweep_keys_.size(); ++key) {
      const std::string value = group.texts_attribute("sweep_values").at(key);
      case_cells_ += "," + (parse_setting_number(value) ? value : csv_text(value));
    }
    return group;
  }

  void row(std::size_t replication, const std::string& cells) {
    text_ += fmt::format("{},{}{}\n", case_cells_, replication, cells);
    if (text_.size() > 1U << 20U) write_(std::exchange(text_, ""));
  }

  [[nodiscard]] std::string cells_of(const std::vector<Measure>& measures, std::size_t replication) const {
    std::string cells;
    for (const std::string& name : columns_) {
      const Measure* measure = find_measure(measures, name);
      cells += "," + (measure != nullptr ? csv_number(measure->values[replication]) : "");
    }
    return cells;
  }

  void write_measures(const std::vector<std::string>& cases) {
    const bool by_group = request_.table == "groups";
    std::vector<CaseResult> results;
    for (const std::string& name : cases) {
      const CaseResult& result = results.emplace_back(read_case(log_, name));
      add_new_names(columns_, names_of(by_group ? result.groups.front().measures : result.metrics));
    }
    header(by_group ? ",group" : "");
    for (const CaseResult& result : results) {
      start_case(result.name);
      for (std::size_t r = 0; r < result.replications; ++r) {
        if (!by_group) row(r, cells_of(result.metrics, r));
        for (std::size_t g = 0; by_group && g < result.groups.size(); ++g)
          row(r, "," + csv_text(result.groups[g].name) + cells_of(result.groups[g].measures, r));
      }
    }
  }

  void write_rounds(const std::vector<std::string>& cases) {
    bool with_times = false;
    for (const std::string& name : cases) {
      add_new_names(columns_, RoundStream(log_, name, request_.table).names());
      with_times = with_times || log_.case_group(name).has_attribute("start");
    }
    header(std::string(with_times ? ",round,time" : ",round") + (request_.table == "agents" ? ",agent,group" : ""));
    for (const std::string& name : cases) {
      std::size_t agents_before = 0;
      for (const std::string& table : log_.case_group(name).children()) {
        if (table.starts_with(request_.table)) add_rounds(name, table, with_times, agents_before);
      }
    }
  }

  // A further zone's BRPs are in a table of their own. Here they follow the first zone's, as ZONE/GROUP.
  void add_rounds(const std::string& name, const std::string& table, bool with_times, std::size_t& agents_before) {
    const hdf5::Group group = start_case(name);
    const RoundStream stream(log_, name, table);
    std::vector<std::string> agents{""};
    if (request_.table == "agents") {
      const std::string zone = table == "agents" ? "" : table.substr(table.find(':') + 1) + "/";
      agents = group.dataset(table + "/group").read_texts();
      for (std::string& agent : agents) agent = fmt::format(",{},{}", agents_before++, csv_text(zone + agent));
    }
    std::optional<Instant> start;
    if (group.has_attribute("start")) start = parse_instant(group.text_attribute("start"), "", {log_.path().string()});
    const Duration period(group.integer_attribute("period_seconds"));
    std::vector<std::size_t> places;  // of each column in the stream; past its end if the case lacks it
    places.reserve(columns_.size());
    for (const std::string& column : columns_)
      places.push_back(std::ranges::find(stream.names(), column) - stream.names().begin());
    stream.read(stream.names(), request_.window, [&](const RoundStream::Piece& piece) {
      for (std::size_t i = 0; i < piece.rows * agents.size(); ++i) {
        const std::int64_t round = piece.first_round + static_cast<std::int64_t>(i / agents.size()) * stream.every();
        std::string cells =
            fmt::format(",{}{}{}{}", round, with_times ? "," : "", start ? format_instant(*start + round * period) : "",
                        agents[i % agents.size()]);
        for (const std::size_t place : places)
          cells += "," + (place < piece.columns.size() ? csv_number(piece.columns[place].at(i)) : "");
        row(piece.replication_row, cells);
      }
    });
  }

  [[nodiscard]] bool wanted(double first, double end) const {
    return end > static_cast<double>(request_.window.first) && first < static_cast<double>(request_.window.end);
  }

  void add_trace(const std::string& name) {
    start_case(name);
    const TraceTable trace(log_, name);
    for (std::size_t q = 0; q < trace.quantities.size(); ++q) {
      for (std::size_t b = 0; b < trace.blocks(); ++b) {
        if (!wanted(trace.edges[b], trace.edges[b + 1])) continue;
        const std::vector<double> means = trace.means_over(q, b, b + 1);
        for (std::size_t r = 0; r < means.size(); ++r)
          row(r, fmt::format(",{},{},{},{}", trace.edges[b], trace.edges[b + 1], csv_text(trace.quantities[q]),
                             csv_number(means[r])));
      }
    }
  }

  void add_policies(const std::string& name) {
    const hdf5::Group policies = start_case(name).group("policies");
    for (const std::string& group : policies.children()) {
      const std::vector<double> ends = policies.dataset(group + "/rounds_done").read();
      const std::vector<double> options = policies.dataset(group + "/option").read();
      const std::vector<double> chances = policies.dataset(group + "/probability").read();
      for (std::size_t i = 0; i < chances.size(); ++i) {
        const double end = ends.at(i / options.size() % ends.size());
        if (wanted(end - 1, end))
          row(i / options.size() / ends.size(),
              fmt::format(",{},{},{},{}", csv_text(group), end, csv_number(options[i % options.size()]),
                          csv_number(chances[i])));
      }
    }
  }

  const LogFile& log_;
  const ExportRequest& request_;
  const std::function<void(const std::string&)>& write_;
  std::vector<std::string> sweep_keys_;
  std::vector<std::string> columns_;  // of values
  std::string case_cells_;
  std::string text_;
};

}  // namespace

const std::vector<std::string>& export_tables() {
  static const std::vector<std::string> tables = {"summary", "groups", "rounds", "agents", "trace", "policies"};
  return tables;
}

void export_csv(const LogFile& log, const ExportRequest& request,
                const std::function<void(const std::string&)>& write) {
  log.require_complete();
  const std::vector<std::string> names = log.case_names();
  std::vector<std::string> chosen = request.cases.empty() ? names : request.cases;
  for (std::size_t i = 0; i < request.cases.size(); ++i)
    chosen[i] = names[index_of_name(Value::of(chosen[i]), names, "case")];
  log.reading([&] { Exporter(log, request, write).write_table(chosen); });
}

}  // namespace brpsim
