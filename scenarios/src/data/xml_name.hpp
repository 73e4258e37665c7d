#pragma once

#include <pugixml.hpp>
#include <string_view>

namespace brpsim {

// Without its namespace prefix: "row" for "x:row".
inline std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

// The first child of that name, whatever its prefix.
inline pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

}  // namespace brpsim
