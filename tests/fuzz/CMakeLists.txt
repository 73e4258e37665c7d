# Only the parsers' own sources, so that a sanitized build stays short.
set(root "${PROJECT_SOURCE_DIR}")
file(GLOB fuzz_sources CONFIGURE_DEPENDS *.cpp
  "${root}/engine/core/error.cpp" "${root}/engine/core/names.cpp" "${root}/engine/parameters/*.cpp"
  "${root}/engine/parallel/child_process.cpp" "${root}/engine/platform/*.cpp" "${root}/engine/statistics/sample.cpp"
  "${root}/engine/statistics/estimate.cpp" "${root}/engine/time/*.cpp" "${root}/scenarios/src/data/*.cpp" "${root}/scenarios/src/schema/yaml.cpp"
  "${root}/scenarios/src/schema/key_path.cpp")
join_sources(fuzz_sources fuzz)
add_executable(brpsim_fuzz ${fuzz_sources})
target_include_directories(brpsim_fuzz PRIVATE "${root}")
target_link_libraries(brpsim_fuzz PRIVATE
  date::date-tz fmt::fmt Iconv::Iconv nlohmann_json::nlohmann_json PkgConfig::libzip pugixml::pugixml yaml-cpp
  PkgConfig::freexl ZLIB::ZLIB)
target_compile_definitions(brpsim_fuzz PRIVATE FUZZ_SEEDS="${CMAKE_CURRENT_SOURCE_DIR}")
