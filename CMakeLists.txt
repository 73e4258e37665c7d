cmake_minimum_required(VERSION 3.22)
project(brpsim VERSION 0.2.0 LANGUAGES C CXX)  # C only because FindHDF5 needs it

option(BRPSIM_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)
option(BRPSIM_BUILD_TESTS "Build the tests" ON)
option(BRPSIM_WITH_MPI "Run under mpirun, if MPI is installed" ON)
option(BRPSIM_WITH_PYTHON "Build the Python package, if pybind11 is installed" ON)
option(BRPSIM_JOIN_SOURCES "Compile the files of a folder together: quicker from nothing, slower after one edit" ON)
option(BRPSIM_BUILD_FUZZER "Build the parsers' fuzz targets" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE)
  # With a base directory, another checkout of the same sources hits the cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" "${CCACHE}")
endif()

# A fused multiply-add rounds once instead of twice, so allowing it would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-semantic-interposition)
add_compile_options(-fno-trapping-math)  # changes no value, and lets loops with conditions use vectors
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely inside std::string (GCC bug 105329)
endif()
if(BRPSIM_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

find_package(Armadillo REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(date REQUIRED)
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C HL)
find_package(hwy REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(nlopt NAMES nlopt_cxx nlopt REQUIRED)  # its CMake package differs with how it was built
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(freexl REQUIRED IMPORTED_TARGET freexl)
pkg_check_modules(cbc REQUIRED cbc)
pkg_check_modules(libisal REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

include(tools/setup/join_sources.cmake)

# One library per layer, made of every source file in the given folders.
function(brpsim_layer name)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "/main[.]cpp$")
  join_sources(sources ${name})
  add_library(brpsim_${name} STATIC ${sources})
  target_include_directories(brpsim_${name} PUBLIC "${PROJECT_SOURCE_DIR}")
endfunction()

# Debian's shared HDF5 brings curl and thirty more libraries, which slow every start. So programs take the static one
# where there is one. The Python extension keeps the shared one, which h5py uses too.
set(hdf5 hdf5::hdf5 hdf5::hdf5_hl)
find_library(hdf5_archive libhdf5_serial.a)
find_library(hdf5_hl_archive libhdf5_serial_hl.a)
find_library(szip sz)
if(hdf5_archive AND hdf5_hl_archive AND szip)
  set(for_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  set(static_hdf5 ${hdf5_hl_archive} ${hdf5_archive} ${szip} ZLIB::ZLIB)
  list(TRANSFORM hdf5 REPLACE ".+" "$<$<NOT:${for_program}>:\\0>")
  list(TRANSFORM static_hdf5 REPLACE ".+" "$<${for_program}:\\0>")
  list(APPEND hdf5 ${static_hdf5})
endif()

brpsim_layer(engine engine)
target_link_libraries(brpsim_engine
  PUBLIC fmt::fmt hwy::hwy Boost::headers Threads::Threads date::date-tz
  PRIVATE ${hdf5} PkgConfig::libisal)
# These instruction sets would only add compile time, or have vectors of no fixed size.
target_compile_definitions(brpsim_engine PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
target_compile_definitions(brpsim_engine PRIVATE BRPSIM_VERSION="${PROJECT_VERSION}")

brpsim_layer(markets markets)
target_link_libraries(brpsim_markets PUBLIC brpsim_engine PRIVATE PkgConfig::muparser ${cbc_LINK_LIBRARIES})
target_include_directories(brpsim_markets SYSTEM PRIVATE ${cbc_INCLUDE_DIRS})

brpsim_layer(agents agents)
target_link_libraries(brpsim_agents PUBLIC brpsim_markets PRIVATE ${ARMADILLO_LIBRARIES})

brpsim_layer(scenarios scenarios/src)
target_link_libraries(brpsim_scenarios PUBLIC brpsim_agents
  PRIVATE yaml-cpp Iconv::Iconv nlohmann_json::nlohmann_json PkgConfig::freexl PkgConfig::libzip pugixml::pugixml
    ZLIB::ZLIB)

# The program carries the shipped studies, so that `brpsim init` works wherever it is.
file(GLOB_RECURSE study_files CONFIGURE_DEPENDS scenarios/*.yaml)
list(FILTER study_files EXCLUDE REGEX "/scenarios/downloads/")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${study_files})
foreach(path IN LISTS study_files)
  cmake_path(GET path STEM LAST_ONLY name)
  file(READ "${path}" text)
  string(APPEND study_texts "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
set(record_file "${PROJECT_SOURCE_DIR}/scenarios/synthetic-record.csv")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${record_file}")
file(READ "${record_file}" synthetic_record)
set_source_files_properties("${PROJECT_BINARY_DIR}/study_texts.cpp" PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
configure_file(scenarios/src/shipped/study_texts.cpp.in study_texts.cpp @ONLY)
target_sources(brpsim_scenarios PRIVATE "${PROJECT_BINARY_DIR}/study_texts.cpp")

brpsim_layer(tools tools/analysis tools/history tools/optimization tools/output tools/report tools/solvers)
target_link_libraries(brpsim_tools PUBLIC brpsim_scenarios PRIVATE ${nlopt} nlohmann_json::nlohmann_json)

# The report's page carries its script and style.
set(report_script_file "${PROJECT_SOURCE_DIR}/tools/report/report.js")
set(report_style_file "${PROJECT_SOURCE_DIR}/tools/report/report.css")
foreach(asset report_script report_style)
  file(READ "${${asset}_file}" ${asset})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${${asset}_file}")
endforeach()
configure_file(tools/report/assets.cpp.in report_assets.cpp @ONLY)
set_source_files_properties("${PROJECT_BINARY_DIR}/report_assets.cpp" PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
target_sources(brpsim_tools PRIVATE "${PROJECT_BINARY_DIR}/report_assets.cpp")

brpsim_layer(cli tools/cli)
target_link_libraries(brpsim_cli PUBLIC brpsim_tools PRIVATE CLI11::CLI11)
target_compile_options(brpsim_cli PRIVATE $<$<CONFIG:Release>:-O1>)  # nothing in it runs often
if(BRPSIM_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  if(MPI_FOUND)
    target_compile_definitions(brpsim_cli PRIVATE BRPSIM_WITH_MPI)
    target_link_libraries(brpsim_cli PRIVATE MPI::MPI_CXX)
  endif()
endif()

add_executable(brpsim tools/cli/main.cpp)
target_link_libraries(brpsim PRIVATE brpsim_cli)

add_subdirectory(tools/packaging)

if(BRPSIM_WITH_PYTHON)
  add_subdirectory(tools/python)
endif()

if(BRPSIM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
