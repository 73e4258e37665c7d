#include "tools/analysis/checks.hpp"

#include <algorithm>

#include "tools/output/json.hpp"

namespace brpsim {
namespace {

constexpr std::array<const char*, 3> status_names{"not_checked", "ok", "warning"};

}  // namespace

const std::array<CheckName, 9>& check_names() {
  static constexpr std::array<CheckName, 9> names{{
      {"settled", "Had learning settled?", "the results were steady over the measured rounds"},
      {"equilibrium", "Is it near an equilibrium?", "no BRP learns, or all are risk-averse, so none is expected"},
      {"edge", "Were the options wide enough?", "no group sits at an end of its options for a quarter of the time"},
      {"swings", "Do learners keep from swinging together?",
       "the BRPs' positions do not inflate the imbalance in step"},
      {"ladder", "Did the bids suffice?", "the ladder was never used up"},
      {"ranking", "Does the ranking hold for other learners?", "no two designs change places with the learner"},
      {"unread", "Is every setting read?", "each number that was set changes the results"},
      {"identical", "Do the cases differ?", "no other case has the same results"},
      {"assumptions", "Is it free of stand-ins and calibration notes?",
       "nothing was filled in; whether the inputs are realistic is not checked"},
  }};
  return names;
}

std::vector<CheckKind> all_check_kinds() {
  std::vector<CheckKind> kinds;
  for (std::size_t index = 0; index < check_names().size(); ++index) kinds.push_back(static_cast<CheckKind>(index));
  return kinds;
}

const CheckName& name_of(CheckKind kind) { return check_names().at(static_cast<std::size_t>(kind)); }

const Check& CheckList::operator[](CheckKind kind) const {
  static const Check not_checked;
  const std::shared_ptr<const Check>& check = checks_.at(static_cast<std::size_t>(kind));
  return check ? *check : not_checked;
}

// The cases of a large sweep mostly say what the one before them said, and then share its copy.
void CheckList::set(CheckKind kind, Check check) {
  thread_local CheckList latest;
  const auto index = static_cast<std::size_t>(kind);
  if (latest[kind] != check) latest.checks_.at(index) = std::make_shared<const Check>(std::move(check));
  checks_.at(index) = latest.checks_.at(index);
}

bool CheckList::casts_doubt() const {
  using enum CheckKind;
  return std::ranges::any_of(std::array{settled, equilibrium, edge, swings},
                             [&](CheckKind kind) { return (*this)[kind].is_raised(); });
}

Value CheckList::as_json() const {
  return json_list(all_check_kinds(), [&](CheckKind kind) {
    const Check& check = (*this)[kind];
    return json_object({{"name", name_of(kind).key},
                        {"status", status_names.at(static_cast<std::size_t>(check.status))},
                        {"message", check.message.empty() ? name_of(kind).when_passed : check.message},
                        {"fix", check.fix}});
  });
}

CheckList CheckList::from_json(const std::string& text) {
  CheckList list;
  const Value stored = parse_json(text);
  for (const Value& entry : stored.items) {
    for (const CheckKind kind : all_check_kinds()) {
      if (entry.text_or("name", "") != name_of(kind).key) continue;
      const std::string status = entry.text_or("status", "");
      const std::string message = entry.text_or("message", "");
      list.set(kind, {status == "ok"        ? Check::Status::ok
                      : status == "warning" ? Check::Status::warning
                                            : Check::Status::not_checked,
                      message == name_of(kind).when_passed ? "" : message, entry.text_or("fix", "")});
    }
  }
  return list;
}

}  // namespace brpsim
