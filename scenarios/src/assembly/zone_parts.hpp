// The table of the kinds of party and market. A new kind needs its own files, and one line here or one call from an
// outside program.
#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

struct PartyType {
  // Named after its key in a zone, which lists groups. A group has these keys beside `name`, `count`, `options` and
  // `learner`.
  Spec declaration;
  std::function<void(const Value& group, ZoneBuilder& zone)> make;
};

struct MarketType {
  Spec declaration;  // a record, named after its key in a zone
  std::function<void(const Value& settings, ZoneBuilder& zone)> make;
};

// These throw std::logic_error if the name is taken, or once a scenario has been read.
void register_party(PartyType type);
void register_market(MarketType type);

// Adds all that a zone's keys describe.
void add_zone_parts(ZoneBuilder& builder);

// Every key of a simulation scenario.
const Spec& scenario_declaration();

}  // namespace brpsim
