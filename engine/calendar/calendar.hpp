#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <vector>

namespace brpsim {

// A discrete-event calendar. Events run in order of time, then stage, then insertion. A repeating event keeps the
// place that it was inserted at.
class Calendar {
 public:
  using Time = std::int64_t;
  using Action = std::function<void(Time)>;

  // An action may schedule further events, but none before itself.
  void schedule(Time time, int stage, Action action) { repeat(time, 0, stage, std::move(action)); }
  void repeat(Time first, Time interval, int stage, Action action);

  // Runs every event before `end`.
  void run_until(Time end);

  [[nodiscard]] std::size_t pending() const { return once_.size() + repeating_.size(); }

 private:
  struct Event {
    Time time = 0;
    std::uint64_t rank = 0;  // stage, then insertion
    Time interval = 0;
    Action* action = nullptr;

    [[nodiscard]] bool before(const Event& other) const {
      return time != other.time ? time < other.time : rank < other.rank;
    }
  };

  void run_once();
  void run_repeating();

  std::vector<Event> once_;  // earliest last
  // A ring in order from `next_`. What has just run is usually due again after all the others, and so stays in its
  // place.
  std::vector<Event> repeating_;
  std::size_t next_ = 0;
  std::deque<Action> actions_;  // a deque, so that scheduling never moves the action that is running
  std::vector<Action*> free_actions_;
  std::uint64_t inserted_ = 0;
  Event current_;
};

}  // namespace brpsim
