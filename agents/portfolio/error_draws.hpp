#pragma once

#include "agents/party/zone.hpp"
#include "agents/portfolio/group_settings.hpp"

namespace brpsim {

// A group's forecast errors, in standard deviations from their mean. They are drawn or recorded, and may follow a
// profile.
class ErrorDraws {
 public:
  ErrorDraws(const Zone& zone, const GroupSettings& settings, std::vector<CommonShock> common);

  // Call once for each round, in order. Valid until the next call.
  const float* next();
  // The last ones before the profile, where errors have memory.
  [[nodiscard]] const Array<float>& level() const { return noise_.level(); }
  // This round's, before the profile.
  [[nodiscard]] const float* at_full_size() const { return at_full_size_; }
  // Does to a forecast with this spread, in the same form, what the profile does to the error.
  void apply_profile(float* surprises, double sd) const;

  void exchange(const StateExchange& state);

 private:
  const Zone& zone_;
  const GroupSettings& settings_;
  Cells cells_{settings_.count, zone_.lanes};
  Noise noise_;
  std::optional<SeriesSource> recorded_mw_;
  std::optional<SeriesSource> profile_;
  const float* at_full_size_ = nullptr;
  Array<float> recorded_;
  Array<float> shaped_;
};

}  // namespace brpsim
