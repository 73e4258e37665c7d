#include "tools/cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "tools/output/numbers.hpp"

namespace brpsim {

Progress::~Progress() {
  if (drawn_) std::fputs("\r\033[K", stderr);
}

bool Progress::keep_going(double share_done) {
  if (Clock::now() - drawn_at_ >= std::chrono::milliseconds(90)) {
    drawn_at_ = Clock::now();
    if (isatty(STDERR_FILENO) != 0) draw(share_done);
  }
  return signal() == 0;
}

void Progress::draw(double share_done) {
  // The pace is measured from the first report, which may include work done before a resume.
  if (share_at_start_ < 0) {
    share_at_start_ = share_done;
    start_ = drawn_at_;
  }
  constexpr std::size_t width = 30;
  const double seconds = std::chrono::duration<double>(drawn_at_ - start_).count();
  std::string left = "estimating the time left";
  if (share_done > share_at_start_)
    left = format_seconds(seconds * (1 - share_done) / (share_done - share_at_start_)) + " left";
  if (share_done >= 1) left = "writing the results";
  const std::string bar(static_cast<std::size_t>(std::min(share_done, 1.0) * width), '#');
  fmt::print(stderr, "\r[{:.<{}}] {:3.0f}%  {}\033[K", bar, width, 100 * share_done, left);
  drawn_ = true;
}

Waiting::Waiting(const char* activity)
    : announcer_(std::async(std::launch::async | std::launch::deferred, [activity, done = done_.get_future()] {
        const bool is_terminal = isatty(STDERR_FILENO) != 0;
        for (int seconds = 1; done.wait_for(std::chrono::seconds(1)) == std::future_status::timeout; ++seconds) {
          if (is_terminal) fmt::print(stderr, "\r{} ({} s)", activity, seconds);
          if (!is_terminal && seconds == 1) fmt::print(stderr, "{} ...\n", activity);
        }
        if (is_terminal) std::fputs("\r\033[K", stderr);
      })) {}

}  // namespace brpsim
