#include "tools/analysis/round_stream.hpp"

namespace brpsim {

bool RoundStream::exists(const LogFile& log, const std::string& case_name, const std::string& table) {
  return log.reading([&] { return log.case_group(case_name).has(table); });
}

RoundStream::RoundStream(const LogFile& log, const std::string& case_name, const std::string& table) : log_(log) {
  if (!exists(log, case_name, table)) {
    throw InputError({log.path().string()}, "the log holds no '" + table + "'",
                     "run the scenario with --set log.level=" + table);
  }
  log.reading([&] {
    table_ = log.case_group(case_name).group(table);
    for (const std::string& name : table_.children()) {
      if (hdf5::Shape shape = table_.dataset(name).shape(); shape.size() > 1) {
        names_.push_back(name);
        shape_ = std::move(shape);
      }
    }
    if (names_.empty()) throw hdf5::Error("'" + table + "' is empty");
    // A lone row is round 0, and nothing after it was logged.
    every_ = shape_[1] > 1 ? static_cast<std::int64_t>(table_.dataset("round").read({1}, {1}).front())
                           : log.case_group(case_name).integer_attribute("rounds");
    if (every_ < 1) throw hdf5::Error("the rounds are not in order");
  });
}

void RoundStream::read(const std::vector<std::string>& columns, RoundWindow window,
                       const std::function<void(const Piece&)>& visit) const {
  log_.reading([&] {
    std::vector<hdf5::Dataset> datasets;
    datasets.reserve(columns.size());
    for (const std::string& name : columns) datasets.push_back(table_.dataset(name));
    const std::size_t rows_at_a_time = std::max<std::size_t>(1, (1U << 16U) / (shape_.size() > 2 ? shape_[2] : 1));
    const auto row_from = [&](std::int64_t round) {
      return std::min<std::size_t>(shape_[1], round / every_ + (round % every_ > 0 ? 1 : 0));
    };
    const std::size_t end = row_from(window.end);
    for (std::size_t replication = 0; replication < shape_[0]; ++replication) {
      for (std::size_t row = row_from(window.first); row < end; row += rows_at_a_time) {
        Piece piece{replication, static_cast<std::int64_t>(row) * every_, std::min(rows_at_a_time, end - row), {}};
        hdf5::Shape first{replication, row, 0};
        hdf5::Shape count{1, piece.rows, shape_.back()};
        first.resize(shape_.size());
        count.resize(shape_.size());
        for (const hdf5::Dataset& dataset : datasets) piece.columns.push_back(dataset.read(first, count));
        visit(piece);
      }
    }
  });
}

}  // namespace brpsim
