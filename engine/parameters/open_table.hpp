// A table of types that an outside program can add to, until it is first read.
#pragma once

#include <algorithm>
#include <mutex>
#include <stdexcept>

#include "engine/core/names.hpp"
#include "engine/parameters/spec.hpp"

namespace brpsim {

template <class Type>
class OpenTable {
 public:
  OpenTable(std::string what, std::vector<Type> built_in) : what_(std::move(what)), types_(std::move(built_in)) {}

  // `taken_keys` stand beside every type's own parameters in a scenario.
  void add(Type type, std::vector<std::string> taken_keys) {
    const std::lock_guard lock(mutex_);
    const std::string name = type.declaration.name;
    const auto refuse = [&](const std::string& cause, const std::string& fix) {
      throw std::logic_error("cannot register the " + what_ + " '" + name + "': " + cause + "\n  fix: " + fix);
    };
    if (read_) refuse("it is too late, as the " + what_ + "s are in use", "register it before run_command_line");
    if (name.empty() || name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos)
      refuse("this is not a valid name", "use lower-case letters, digits and underscores");
    if (std::ranges::any_of(types_, [&](const Type& other) { return other.declaration.name == name; }))
      refuse("the name is taken", "choose another name");
    if (type.declaration.kind != Spec::Kind::record) refuse("its declaration is not a record", "use spec::record");
    if (!type.make) refuse("it has no function that makes it", "set 'make'");
    for (const Spec& parameter : type.declaration.members) {
      const std::string key = lower_case(parameter.name);
      if (std::ranges::count(taken_keys, key) > 0) refuse("the key '" + key + "' is taken", "rename that parameter");
      taken_keys.push_back(key);
    }
    types_.push_back(std::move(type));
  }

  // For a built-in type that is newer than an outside one of the same name, which must keep working.
  void give_way(const std::string& name) {
    const std::lock_guard lock(mutex_);
    if (!read_) std::erase_if(types_, [&](const Type& type) { return type.declaration.name == name; });
  }

  // Declarations made from the table are kept, so a type added after this would be missing from them.
  const std::vector<Type>& read() {
    const std::lock_guard lock(mutex_);
    read_ = true;
    return types_;
  }

 private:
  std::string what_;
  std::vector<Type> types_;
  bool read_ = false;
  std::mutex mutex_;
};

}  // namespace brpsim
