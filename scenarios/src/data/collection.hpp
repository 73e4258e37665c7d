#pragma once

#include <optional>

#include "scenarios/src/data/dataset.hpp"
#include "scenarios/src/data/ladder_history.hpp"

namespace brpsim {

// Several files of series and of bids, in which a series is looked for by its role or by its name.
class Collection {
 public:
  struct Wanted {
    Role role = Role::none;
    Dimension dimension = Dimension::price;
    std::string name = {};    // overrides the role
    std::string option = {};  // how the user can name it, for messages
    std::optional<bool> positive_is_short = {};
  };

  explicit Collection(const std::vector<DataFile>& files);

  // In the model's units, joined over the files that have it. A name that no file has is an InputError, and so is a
  // role that only an unnamed choice among columns could fill.
  [[nodiscard]] std::optional<TimeSeries> find(const Wanted& wanted) const;
  // The user's, or else the first that a file is written in, or else UTC.
  [[nodiscard]] std::string local_zone() const;
  [[nodiscard]] const std::vector<Dataset>& datasets() const { return datasets_; }
  [[nodiscard]] const std::vector<LadderHistory>& ladders() const { return ladders_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  std::string given_zone_;
  std::vector<Dataset> datasets_;
  std::vector<LadderHistory> ladders_;
  std::vector<std::string> notes_;
};

}  // namespace brpsim
