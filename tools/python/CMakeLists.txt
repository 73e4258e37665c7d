# Lays the package out in python/ of the build folder, where PYTHONPATH can point.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)  # Debian's Python packages belong to this interpreter
endif()
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
find_path(pybind11_headers pybind11/pybind11.h)
if(NOT Python_FOUND OR NOT pybind11_headers)
  message(STATUS "Leaving out the Python package; 'tools/setup/install.sh python' installs what it needs")
  return()
endif()

set(package "${PROJECT_BINARY_DIR}/python/brpsim")
file(GLOB core_sources CONFIGURE_DEPENDS core/*.cpp)
join_sources(core_sources python)
Python_add_library(brpsim_python MODULE WITH_SOABI ${core_sources})
target_include_directories(brpsim_python SYSTEM PRIVATE "${pybind11_headers}")
target_link_libraries(brpsim_python PRIVATE brpsim_tools)
target_link_options(brpsim_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(brpsim_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}" CXX_VISIBILITY_PRESET hidden)

file(MAKE_DIRECTORY "${package}")
# The package carries the program, and runs it for the commands that read data files.
add_dependencies(brpsim_python brpsim)
file(CREATE_LINK "${PROJECT_BINARY_DIR}/brpsim" "${package}/_program" SYMBOLIC)
file(GLOB python_sources CONFIGURE_DEPENDS brpsim/*.py brpsim/*.pyi brpsim/py.typed)
foreach(source IN LISTS python_sources)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK "${source}" "${package}/${name}" SYMBOLIC COPY_ON_ERROR)
endforeach()
