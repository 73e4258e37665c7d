# What `cmake --install` and CPack deliver: the component `program`, and `dev` for outside projects.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(root "${PROJECT_SOURCE_DIR}")
set(here "${CMAKE_CURRENT_BINARY_DIR}")

# CMake would otherwise leave room in the search path for installing, with an empty entry. That entry makes the built
# program load libraries from whichever folder it is started in.
set(same_search_path BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(brpsim PROPERTIES ${same_search_path})
install(TARGETS brpsim COMPONENT program)

foreach(shell_and_file bash/brpsim zsh/_brpsim fish/brpsim.fish)
  cmake_path(GET shell_and_file PARENT_PATH shell)
  cmake_path(GET shell_and_file FILENAME script)
  add_custom_command(OUTPUT ${script}.txt COMMAND brpsim completion ${shell} > ${script}.txt DEPENDS brpsim)
  list(APPEND completion_scripts ${script}.txt)
endforeach()
add_custom_target(brpsim_completion ALL DEPENDS ${completion_scripts})
install(FILES "${here}/brpsim.txt" RENAME brpsim
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" COMPONENT program)
install(FILES "${here}/brpsim.fish.txt" RENAME brpsim.fish
  DESTINATION "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d" COMPONENT program)
# Under /usr, Debian's zsh looks in a folder of its own. The prefix is known only when installing.
install(CODE [[
  set(zsh_folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES "(^|/)usr$" AND EXISTS /etc/debian_version)
    set(zsh_folder vendor-completions)
  endif()]] COMPONENT program)
install(FILES "${here}/_brpsim.txt" RENAME _brpsim
  DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder}" COMPONENT program)

foreach(path IN LISTS study_files record_file)
  cmake_path(RELATIVE_PATH path BASE_DIRECTORY "${root}" OUTPUT_VARIABLE relative)
  cmake_path(GET relative PARENT_PATH folder)
  install(FILES "${path}" DESTINATION "${CMAKE_INSTALL_DATADIR}/brpsim/${folder}" COMPONENT program)
endforeach()

# The manual links to ../scenarios.
file(RELATIVE_PATH to_scenarios "${CMAKE_INSTALL_FULL_DOCDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/brpsim/scenarios")
file(CREATE_LINK "${to_scenarios}" "${here}/scenarios" SYMBOLIC)
install(FILES "${root}/README.md" copyright "${here}/scenarios" TYPE DOC COMPONENT program)
install(DIRECTORY "${root}/docs" TYPE DOC COMPONENT program)

# Code from these libraries is compiled or linked into the program.
file(STRINGS compiled-in.txt compiled_in)
foreach(package IN LISTS compiled_in)
  install(FILES "/usr/share/doc/${package}/copyright" RENAME ${package}
    DESTINATION "${CMAKE_INSTALL_DOCDIR}/licenses" COMPONENT program OPTIONAL)
endforeach()

# All layers in one shared library, so that an outside project need not find what they depend on.
add_library(brpsim_library SHARED)
foreach(layer engine markets agents scenarios tools cli)
  target_sources(brpsim_library PRIVATE $<TARGET_OBJECTS:brpsim_${layer}>)
endforeach()
target_link_libraries(brpsim_library PRIVATE brpsim_cli INTERFACE Boost::headers)
target_compile_features(brpsim_library INTERFACE cxx_std_20)
target_compile_options(brpsim_library INTERFACE -ffp-contract=off)
# Only the source interface is stable, so each release has its own soname.
set_target_properties(brpsim_library PROPERTIES OUTPUT_NAME brpsim EXPORT_NAME brpsim SOVERSION ${PROJECT_VERSION}
  ${same_search_path})
install(TARGETS brpsim_library EXPORT brpsim-targets COMPONENT dev
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/brpsim")

configure_file(install_headers.cmake.in install_headers.cmake @ONLY)
install(SCRIPT "${here}/install_headers.cmake" COMPONENT dev)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/brpsim")
write_basic_package_version_file(brpsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT brpsim-targets NAMESPACE brpsim:: DESTINATION "${package_folder}" COMPONENT dev)
install(FILES brpsim-config.cmake "${here}/brpsim-config-version.cmake" DESTINATION "${package_folder}" COMPONENT dev)
install(DIRECTORY example/
  DESTINATION "${CMAKE_INSTALL_DATADIR}/brpsim/example" COMPONENT dev)
install(FILES copyright DESTINATION "${CMAKE_INSTALL_DOCDIR}-dev" COMPONENT dev)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The brpsim project" CACHE STRING "The Debian packages' Maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "agent-based simulator of electricity balancing markets")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME brpsim)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The brpsim command, with its manual and shipped studies.")
set(CPACK_DEBIAN_DEV_PACKAGE_NAME brpsim-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS "brpsim (= ${PROJECT_VERSION}), libboost-dev")
set(CPACK_DEBIAN_DEV_PACKAGE_RECOMMENDS "cmake, g++, make")
set(CPACK_DEBIAN_DEV_DESCRIPTION "The library, headers and CMake package for adding designs, learners, parties and markets.")
include(CPack)
