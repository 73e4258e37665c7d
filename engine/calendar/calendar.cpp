#include "engine/calendar/calendar.hpp"

#include <algorithm>
#include <stdexcept>

namespace brpsim {
namespace {

constexpr int insertion_bits = 56;
constexpr auto later = [](const auto& a, const auto& b) { return b.before(a); };

}  // namespace

void Calendar::repeat(Time first, Time interval, int stage, Action action) {
  if (stage < 0 || stage > 255 || interval < 0) throw std::logic_error("an event has a bad stage or interval");
  Event event{first, static_cast<std::uint64_t>(stage) << insertion_bits | inserted_++, interval, actions_.size()};
  if (event.before(current_)) throw std::logic_error("an event is scheduled in the past");
  if (free_actions_.empty()) {
    actions_.push_back(std::move(action));
  } else {
    event.action = free_actions_.back();
    free_actions_.pop_back();
    actions_[event.action] = std::move(action);
  }
  push(event);
}

void Calendar::run_until(Time end) {
  while (!queue_.empty() && queue_.front().time < end) {
    Event event = current_ = pop();
    actions_[event.action](event.time);
    if (event.interval == 0) {
      actions_[event.action] = nullptr;
      free_actions_.push_back(event.action);
    } else {
      event.time += event.interval;
      push(event);
    }
  }
}

void Calendar::push(const Event& event) {
  queue_.push_back(event);
  std::push_heap(queue_.begin(), queue_.end(), later);
}

Calendar::Event Calendar::pop() {
  std::pop_heap(queue_.begin(), queue_.end(), later);
  const Event event = queue_.back();
  queue_.pop_back();
  return event;
}

}  // namespace brpsim
