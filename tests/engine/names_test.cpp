#include "engine/core/names.hpp"

#include <catch2/catch.hpp>

namespace brpsim {
namespace {

const std::vector<std::string> keys{"name", "type", "size_mw", "burn_in", "strategies", "mw", "k"};

TEST_CASE("a slip, a shortening or an added word finds its name") {
  CHECK(close_name("tpye", keys) == "type");
  CHECK(close_name("BurnIn", keys) == "burn_in");
  CHECK(close_name("strategy", keys) == "strategies");
  CHECK(close_name("mv", keys) == "mw");
  CHECK(close_name("size", keys) == "size_mw");
  CHECK(close_name("name_of_group", keys) == "name");
  CHECK(close_name("Brussels", {"Europe/Berlin", "Europe/Brussels"}) == "Europe/Brussels");
}

TEST_CASE("an unrelated name gets no guess") {
  for (const char* typed : {"colour", "rate", "time", "x", "typewriters", ""}) {
    INFO(typed);
    CHECK(!close_name(typed, keys));
    CHECK(did_you_mean(typed, keys).empty());
  }
}

TEST_CASE("the valid names are listed with or without a guess") {
  CHECK(suggest_name("duel", {"single", "dual"}) == "did you mean 'dual'? Valid here: single, dual");
  CHECK(suggest_name("banana", {"single", "dual"}) == "use a name that is valid here: single, dual");
  CHECK(suggest_name("banana", {"single"}) == "use a name that is valid here: single");
}

}  // namespace

}  // namespace brpsim
