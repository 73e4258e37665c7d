#include "engine/calendar/calendar.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace brpsim {
namespace {

constexpr int insertion_bits = 56;

}  // namespace

void Calendar::repeat(Time first, Time interval, int stage, Action action) {
  if (stage < 0 || stage > 255 || interval < 0) throw std::logic_error("an event has a bad stage or interval");
  Event event{first, static_cast<std::uint64_t>(stage) << insertion_bits | inserted_++, interval};
  if (event.before(current_)) throw std::logic_error("an event is scheduled in the past");
  if (free_actions_.empty()) free_actions_.push_back(&actions_.emplace_back());
  event.action = free_actions_.back();
  free_actions_.pop_back();
  *event.action = std::move(action);
  if (interval == 0) {
    once_.insert(std::ranges::partition_point(once_, [&](const Event& other) { return event.before(other); }), event);
    return;
  }
  std::rotate(repeating_.begin(), repeating_.begin() + static_cast<std::ptrdiff_t>(std::exchange(next_, 0)),
              repeating_.end());
  repeating_.insert(std::ranges::partition_point(repeating_, [&](const Event& other) { return other.before(event); }),
                    event);
}

void Calendar::run_once() {
  current_ = once_.back();
  once_.pop_back();
  (*current_.action)(current_.time);
  *current_.action = nullptr;
  free_actions_.push_back(current_.action);
}

inline void Calendar::run_repeating() {
  Event* const first = repeating_.data();
  Event* const last = &repeating_.back();
  Event* event = first + next_;
  current_.time = event->time;
  current_.rank = event->rank;
  const Action& action = *event->action;
  event->time += event->interval;
  next_ = event == last ? 0 : next_ + 1;
  while (event != first + next_) {
    Event* const earlier = event == first ? last : event - 1;
    if (earlier->before(*event)) break;
    std::swap(*earlier, *event);
    event = earlier;
  }
  action(current_.time);
}

void Calendar::run_until(Time end) {
  while (true) {
    if (!once_.empty() && (repeating_.empty() || once_.back().before(repeating_[next_]))) {
      if (once_.back().time >= end) return;
      run_once();
    } else {
      if (repeating_.empty() || repeating_[next_].time >= end) return;
      run_repeating();
    }
  }
}

}  // namespace brpsim
