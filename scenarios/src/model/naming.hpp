// The names that users give to groups and cases.
#pragma once

#include <map>

#include "engine/parameters/value.hpp"

namespace brpsim {

// Refuses a name that cannot be an HDF5 group.
void check_name(const Value& name, const std::string& what);

// Adds an entry's name to those `seen`, and refuses one that is there in any letter case.
const std::string& add_name(const Value& entry, const std::string& what, std::map<std::string, Location>& seen);

// The entries' names, each usable and none repeated. An entry without a name goes by its type.
std::vector<std::string> checked_names(const std::vector<Value>& entries, const std::string& what);

// Where a name that the user refers to stands among `names`, in any letter case.
std::size_t index_of_name(const Value& name, const std::vector<std::string>& names, const std::string& what);

}  // namespace brpsim
