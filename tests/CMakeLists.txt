find_package(Catch2 2.13 REQUIRED)
include(Catch)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
join_sources(sources tests)
add_executable(brpsim_tests ${sources} support/main.cpp)
target_link_libraries(brpsim_tests PRIVATE brpsim_tools Catch2::Catch2)
target_compile_options(brpsim_tests PRIVATE -O1)  # Catch2's macros take twice as long to compile at -O2
catch_discover_tests(brpsim_tests)

add_executable(brpsim_book_bench "${PROJECT_SOURCE_DIR}/tools/bench/order_book.cpp")
target_link_libraries(brpsim_book_bench PRIVATE brpsim_markets)

if(BRPSIM_BUILD_FUZZER)
  add_subdirectory(fuzz)
endif()
