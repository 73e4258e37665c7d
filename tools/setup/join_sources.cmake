# Most of the time that the compiler and clang-tidy spend on a small file goes to the standard library's headers, so the
# files of a folder are compiled as one. Names in an unnamed namespace must therefore be unique within their folder.
#
# CMake's own unity builds include by absolute path, with which a second checkout would miss the compiler cache.

# Replaces the files in the list named `list_name` by one generated file for each of their folders.
function(join_sources list_name label)
  if(NOT BRPSIM_JOIN_SOURCES)
    return()
  endif()
  set(result "")
  set(folders "")
  foreach(source IN LISTS ${list_name})
    # Highway compiles a file once for each instruction set by including it again, so such a file stays on its own.
    file(STRINGS "${source}" vectorised REGEX "HWY_TARGET_INCLUDE")
    if(vectorised)
      list(APPEND result "${source}")
      continue()
    endif()
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    cmake_path(GET source PARENT_PATH folder)
    string(REPLACE "/" "-" folder "${folder}")
    list(APPEND folders ${folder})
    string(APPEND includes_of_${folder} "#include \"${source}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES folders)
  foreach(folder IN LISTS folders)
    set(joined "${PROJECT_BINARY_DIR}/joined/${label}/${folder}.cpp")
    file(CONFIGURE OUTPUT "${joined}" CONTENT "${includes_of_${folder}}")
    list(APPEND result "${joined}")
  endforeach()
  set(${list_name} "${result}" PARENT_SCOPE)
endfunction()
