#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

namespace brpsim {

// The distribution of any number of values, in buckets that are 0.2% wide. Each stands for its values by their mean,
// so the overall mean is exact, and a spike keeps a bucket of its own.
class Sketch {
 public:
  struct Bucket {
    double value = 0;
    double share = 0;
  };

  void add(double value);
  // From the lowest up.
  [[nodiscard]] std::vector<Bucket> buckets() const;

 private:
  struct Sum {
    double total = 0;
    double count = 0;
  };
  std::unordered_map<std::uint32_t, Sum> sums_;
};

double quantile_of(const std::vector<Sketch::Bucket>& buckets, double probability);
// The mean of that share of the values that lies highest.
double upper_tail_mean(const std::vector<Sketch::Bucket>& buckets, double share);

}  // namespace brpsim
