#include "scenarios/src/log/recorder.hpp"

#include <algorithm>

#include "engine/store/compression.hpp"
#include "scenarios/src/log/records.hpp"

namespace brpsim {

Recorder::Recorder(const Model& model, std::size_t case_index, const Batch& batch, Simulation& simulation,
                   JournalWriter& journal)
    : model_(model), case_index_(case_index), batch_(batch), simulation_(simulation), journal_(journal) {
  for (const LogColumn& column : columns_of(model)) {
    // An odd number of cache lines, so that the lanes' rows do not compete for the same places in the cache.
    const std::size_t lane_size = ((column.chunk_rows * column.row_size + 7) / 8 | 1U) * 8;
    buffers_.push_back({column, logged_rows(model, simulation.rounds_done()), 0, lane_size,
                        std::vector<double>(lane_size * batch.used)});
  }
  if (buffers_.empty()) return;
  leaving_.resize(buffers_.size());
  simulation.observe([this](std::int64_t round) {
    if (round % model_.log_every == 0) record_row();
  });
}

void Recorder::record_row() {
  std::vector<std::size_t> full;
  for (std::size_t c = 0; c < buffers_.size(); ++c) {
    Buffer& buffer = buffers_[c];
    double* to = buffer.values.data() + buffer.rows * buffer.column.row_size;
    const std::size_t lane_size = buffer.lane_size;
    if (buffer.column.per_agent()) {
      copy_agents(buffer.column, to, lane_size);
    } else {
      const ByLane<const double> readings = simulation_.readings()[buffer.column.reading];
      for (std::size_t lane = 0, used = batch_.used; lane < used; ++lane) to[lane * lane_size] = readings[lane];
    }
    if ((buffer.first_row + ++buffer.rows) % buffer.column.chunk_rows == 0) full.push_back(c);
  }
  if (!full.empty()) start_writing(full);
}

void Recorder::copy_agents(const LogColumn& column, double* to, std::size_t lane_size) const {
  using enum LogColumn::Source;
  for (const BrpGroup* group : simulation_.brps(column.zone)) {
    const Cells cells = group->cells();
    if (column.source == forecast_mw || column.source == signal_mw) {
      const Situation known = group->situation();
      const Observed figure = column.source == forecast_mw ? Observed::forecast : Observed::signal;
      for (std::size_t member = 0; member < cells.members; ++member, ++to) {
        for (std::size_t lane = 0; lane < batch_.used; ++lane)
          to[lane * lane_size] = observed_value(known, figure, cells, cells.at(member, lane));
      }
      continue;
    }
    const ByCell<const double> values = column.source == intentional_mw ? group->positions()
                                        : column.source == cost         ? group->costs()
                                                                        : group->imbalances_mw();
    const double factor = column.source == intentional_mw ? group->settings().size_mw : 1;
    for (std::size_t lane = 0; lane < batch_.used; ++lane) {
      double* row = to + lane * lane_size;
#pragma GCC unroll 4
      for (std::size_t member = 0; member < cells.members; ++member)
        row[member] = values[cells.at(member, lane)] * factor;
    }
    to += cells.members;
  }
}

void Recorder::start_writing(const std::vector<std::size_t>& columns) {
  finish_writing();
  for (const std::size_t c : columns) {
    Buffer& full = leaving_[c];
    std::swap(buffers_[c], full);
    buffers_[c] = {full.column, full.first_row + full.rows, 0, full.lane_size, std::move(buffers_[c].values)};
    if (buffers_[c].first_row < logged_rows(model_)) buffers_[c].values.resize(full.values.size());
  }
  writing_ = std::async(std::launch::async | std::launch::deferred, [this, columns] {
    for (const std::size_t c : columns) write(c);
  });
}

void Recorder::finish_writing() {
  if (writing_.valid()) writing_.get();
}

void Recorder::write(std::size_t column_index) {
  Buffer& buffer = leaving_[column_index];
  const LogColumn& column = buffer.column;
  // HDF5 stores a dataset's last chunk at full size. Padding it here lets the log take it as it is.
  const bool last_chunk =
      buffer.first_row % column.chunk_rows == 0 && buffer.first_row + buffer.rows == logged_rows(model_);
  const std::size_t stored_rows = last_chunk ? column.chunk_rows : buffer.rows;
  for (std::size_t lane = 0; lane < batch_.used; ++lane) {
    const std::span<double> chunk =
        std::span(buffer.values).subspan(lane * buffer.lane_size, stored_rows * column.row_size);
    std::ranges::fill(chunk.subspan(buffer.rows * column.row_size), 0);
    const SlabLabel slab{case_index_, batch_.replications[lane], column_index, buffer.first_row, buffer.rows,
                         stored_rows};
    journal_.append(slab.label(), compress_chunk(chunk));
  }
}

void Recorder::flush() {
  std::vector<std::size_t> begun;
  for (std::size_t c = 0; c < buffers_.size(); ++c) {
    if (buffers_[c].rows > 0) begun.push_back(c);
  }
  if (!begun.empty()) start_writing(begun);
  finish_writing();
}

void Recorder::save_states(JournalWriter& to) {
  for (std::size_t lane = 0; lane < batch_.used; ++lane) {
    append_state(to, case_index_, batch_.replications[lane], simulation_.rounds_done(), simulation_.save(lane));
  }
}

}  // namespace brpsim
