// How a policy answers what its BRP knows, measured from its choices, and how two policies differ in words.
#pragma once

#include <array>
#include <string>

#include "agents/learning/observation.hpp"

namespace brpsim {

// Sums over rounds and BRPs. Positions are in MW.
class PolicyProfile {
 public:
  using Figures = std::array<double, observed_names.size()>;

  void add(const Figures& figures, std::size_t hour, double position_mw);
  void add(const PolicyProfile& other);

  [[nodiscard]] double mean_mw() const { return position_.sum / rounds_; }
  [[nodiscard]] double sd_of(Observed figure) const;
  // The slope of the position on this figure alone; 0 if the figure does not vary.
  [[nodiscard]] double response_to(Observed figure) const;
  // Against the mean of all hours.
  [[nodiscard]] double excess_mw_in(std::size_t hour) const;
  // The variance of the position that no single figure explains.
  [[nodiscard]] double random_variance() const;

 private:
  struct Sums {
    double sum = 0;
    double squares = 0;
    double with_position = 0;
  };

  [[nodiscard]] double variance(const Sums& sums) const;

  double rounds_ = 0;
  Sums position_;
  std::array<Sums, observed_names.size()> figures_{};
  std::array<double, 24> rounds_by_hour_{};
  std::array<double, 24> position_by_hour_{};
};

// "trades away 80% of its forecast, not 50%", with up to three such clauses, the weightiest first.
std::string describe_difference(const PolicyProfile& now, const PolicyProfile& better, const std::string& currency);

}  // namespace brpsim
