#include "tools/history/assessment/shared_results.hpp"

#include <cstring>

namespace brpsim {
namespace {

// One list of members serves both directions.
class Parcel {
 public:
  template <class Result>
  static void send(Team& team, std::size_t from, Result& result) {
    Parcel parcel;
    if (team.rank() == from) parcel.pass(result);
    team.broadcast(parcel.bytes_, from);
    parcel.unpacked_ = 0;
    if (team.rank() != from) parcel.pass(result);
  }

 private:
  template <class Plain>
  requires std::is_trivially_copyable_v<Plain>
  void pass(Plain& value) {
    if (unpacked_) {
      std::memcpy(&value, bytes_.data() + *unpacked_, sizeof value);
      *unpacked_ += sizeof value;
    } else {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
  }

  template <class Sequence>
  requires requires(Sequence sequence) { sequence.resize(0); }
  void pass(Sequence& items) {
    std::size_t size = items.size();
    pass(size);
    items.resize(size);
    for (auto& item : items) pass(item);
  }

  template <class... Members>
  void pass_all(Members&... members) {
    (pass(members), ...);
  }

  void pass(State& state) {
    FlatState flat = flatten(state);
    pass_all(flat.layout, flat.values);
    state = unflatten(flat);
  }
  void pass(Behaviour& own) { pass_all(own.setting, own.seed, own.error_mw, own.external_mw); }
  void pass(FittedBehaviour& own) { pass_all(own.behaviour, own.miss); }
  void pass(RecordFigure& own) { pass_all(own.name, own.label, own.kind, own.value); }
  void pass(Digest& own) {
    pass_all(own.means, own.block_means, own.figures, own.beyond_record_share, own.imbalance_by_rank,
             own.spread_by_rank);
  }
  void pass(Trial& own) { pass_all(own.behaviour, own.miss, own.adapted, own.frozen, own.states, own.response); }

  std::string bytes_;
  std::optional<std::size_t> unpacked_;  // nothing while it is being packed
};

}  // namespace

void share(Team& team, std::size_t from, FittedBehaviour& fit) { Parcel::send(team, from, fit); }
void share(Team& team, std::size_t from, Trial& trial) { Parcel::send(team, from, trial); }

}  // namespace brpsim
