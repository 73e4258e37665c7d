#pragma once

#include <catch2/catch.hpp>

#include "engine/simd/arrays.hpp"

namespace brpsim {

template <class Test>
void on_every_instruction_set(Test test) {
  for (const std::string& name : instruction_sets()) {
    INFO(name);
    use_instruction_set(name);
    REQUIRE(instruction_set() == name);
    test();
  }
  use_instruction_set(instruction_sets().front());
}

}  // namespace brpsim
