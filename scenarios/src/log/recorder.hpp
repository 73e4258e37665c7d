#pragma once

#include <future>

#include "engine/store/journal.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {

// Streams a simulation's columns to the journal. While one chunk of each fills, another thread writes the last.
class Recorder {
 public:
  Recorder(const Model& model, std::size_t case_index, const Batch& batch, Simulation& simulation,
           JournalWriter& journal);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  // Writes the rows that are still held. Only then may the states be saved.
  void flush();
  void save_states(JournalWriter& to);

 private:
  struct Buffer {
    LogColumn column;
    std::size_t first_row = 0;
    std::size_t rows = 0;
    std::size_t lane_size = 0;
    std::vector<double> values;  // [lane][row][agent]
  };

  void record_row();
  void copy_agents(const LogColumn& column, double* to, std::size_t lane_size) const;
  void start_writing(const std::vector<std::size_t>& columns);
  void finish_writing();
  void write(std::size_t column_index);

  const Model& model_;
  std::size_t case_index_;
  const Batch& batch_;
  Simulation& simulation_;
  JournalWriter& journal_;
  std::vector<Buffer> buffers_;
  std::vector<Buffer> leaving_;
  std::future<void> writing_;  // last, since its end waits for the thread that uses the others
};

}  // namespace brpsim
