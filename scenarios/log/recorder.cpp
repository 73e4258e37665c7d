#include "scenarios/log/recorder.hpp"

#include "engine/store/compression.hpp"
#include "scenarios/log/records.hpp"

namespace brpsim {

Recorder::Recorder(const Model& model, std::size_t case_index, const Batch& batch, Simulation& simulation,
                   JournalWriter& journal)
    : model_(model), case_index_(case_index), batch_(batch), simulation_(simulation), journal_(journal) {
  for (const LogColumn& column : columns_of(model)) {
    buffers_.push_back({column, logged_rows(model, simulation.rounds_done()), 0,
                        std::vector<double>(column.chunk_rows * column.row_size * batch.width())});
  }
  if (buffers_.empty()) return;
  simulation.observe([this](std::int64_t round) {
    if (round % model_.log_every == 0) record_row();
  });
}

void Recorder::record_row() {
  for (std::size_t c = 0; c < buffers_.size(); ++c) {
    Buffer& buffer = buffers_[c];
    double* to = buffer.values.data() + buffer.rows * buffer.column.row_size * batch_.width();
    if (buffer.column.per_agent()) {
      copy_agents(buffer.column.source, to);
    } else {
      std::copy_n(simulation_.readings().row(buffer.column.reading), batch_.width(), to);
    }
    if ((buffer.first_row + ++buffer.rows) % buffer.column.chunk_rows == 0) flush(c);
  }
}

void Recorder::copy_agents(LogColumn::Source source, double* to) const {
  for (const BrpGroup& group : simulation_.zone().groups()) {
    const std::size_t cells = group.cells().size();
    if (source == LogColumn::Source::intentional_mw) {
      const double size_mw = group.settings().size_mw;
      std::transform(group.positions(), group.positions() + cells, to, [=](double share) { return share * size_mw; });
    } else {
      std::copy_n(source == LogColumn::Source::cost ? group.costs() : group.imbalances_mw(), cells, to);
    }
    to += cells;
  }
}

void Recorder::flush(std::size_t column_index) {
  Buffer& buffer = buffers_[column_index];
  if (buffer.rows == 0) return;
  const LogColumn& column = buffer.column;
  // HDF5 stores a dataset's last chunk at full size. Padding it here lets the log take it as it is.
  const bool last_chunk =
      buffer.first_row % column.chunk_rows == 0 && buffer.first_row + buffer.rows == logged_rows(model_);
  const std::size_t stored_rows = last_chunk ? column.chunk_rows : buffer.rows;
  std::vector<double> chunk(stored_rows * column.row_size);
  const std::size_t width = batch_.width();
  for (std::size_t lane = 0; lane < batch_.used; ++lane) {
    for (std::size_t i = 0; i < buffer.rows * column.row_size; ++i) chunk[i] = buffer.values[i * width + lane];
    const SlabLabel slab{case_index_, batch_.replications[lane], column_index, buffer.first_row, buffer.rows,
                         stored_rows};
    journal_.append(slab.label(), compress_chunk(chunk));
  }
  buffer.first_row += buffer.rows;
  buffer.rows = 0;
}

void Recorder::flush() {
  for (std::size_t c = 0; c < buffers_.size(); ++c) flush(c);
}

void Recorder::save_states(JournalWriter& to) {
  for (std::size_t lane = 0; lane < batch_.used; ++lane) {
    append_state(to, case_index_, batch_.replications[lane], simulation_.rounds_done(), simulation_.save(lane));
  }
}

}  // namespace brpsim
