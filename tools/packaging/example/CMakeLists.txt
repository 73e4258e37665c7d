cmake_minimum_required(VERSION 3.22)
set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug")
project(mysim LANGUAGES CXX)

find_package(brpsim 0.1 REQUIRED)

add_executable(mysim main.cpp shedding.cpp)
target_link_libraries(mysim PRIVATE brpsim::brpsim)
