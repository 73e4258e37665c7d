#include "engine/calendar/calendar.hpp"

#include <stdexcept>

namespace brpsim {
namespace {

constexpr int insertion_bits = 56;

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
  while (!queue_.empty() && queue_.back().time < end) {
    current_ = queue_.back();
    queue_.pop_back();
    actions_[current_.action](current_.time);
    if (current_.interval == 0) {
      actions_[current_.action] = nullptr;
      free_actions_.push_back(current_.action);
    } else {
      push({current_.time + current_.interval, current_.rank, current_.interval, current_.action});
    }
  }
}

void Calendar::push(Event event) {
  std::size_t place = queue_.size();
  queue_.emplace_back();
  for (; place > 0 && queue_[place - 1].before(event); --place) queue_[place] = queue_[place - 1];
  queue_[place] = event;
}

}  // namespace brpsim
