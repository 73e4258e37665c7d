#include "agents/portfolio/error_draws.hpp"

namespace brpsim {

ErrorDraws::ErrorDraws(const Zone& zone, const GroupSettings& settings, std::vector<CommonShock> common)
    : zone_(zone),
      settings_(settings),
      noise_(zone.batch, "error/" + settings.name, settings.count, settings.error, std::move(common)) {
  if (settings.recorded_error_mw) {
    recorded_mw_.emplace(zone.batch, "history/" + settings.name, *settings.recorded_error_mw);
    recorded_ = cells_.array<float>();
  }
  if (settings.profile) profile_.emplace(zone.batch, "profile/" + settings.name, *settings.profile);
}

const float* ErrorDraws::next() {
  at_full_size_ = recorded_mw_ ? recorded_.data() : noise_.next(zone_.round);
  if (recorded_mw_) {
    recorded_mw_->advance(zone_.round, zone_.clock);
    const Process& error = settings_.error;
    for (std::size_t cell = 0; cell < cells_.size() && error.sd > 0; ++cell)
      recorded_[cell] =
          static_cast<float>(((*recorded_mw_)[cells_.lane(cell)] / settings_.size_mw - error.mean) / error.sd);
  }
  if (!profile_) return at_full_size_;
  profile_->advance(zone_.round, zone_.clock);
  shaped_.assign(at_full_size_, at_full_size_ + cells_.padded());
  apply_profile(shaped_.data(), settings_.error.sd);
  return shaped_.data();
}

void ErrorDraws::apply_profile(float* surprises, double sd) const {
  if (!profile_) return;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const double share = std::max((*profile_)[cells_.lane(cell)], 0.0);
    surprises[cell] = static_cast<float>(share * surprises[cell] + (share - 1) * settings_.error.mean / sd);
  }
}

void ErrorDraws::exchange(const StateExchange& state) {
  noise_.exchange(state.within("error"));
  if (profile_) profile_->exchange(state.within("profile"));
}

}  // namespace brpsim
