if(NOT SKBUILD)
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)  # the one that the tests use
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

pybind11_add_module(_native MODULE NO_EXTRAS native.cpp)
thermocline_compile_options(_native)
target_link_libraries(_native PRIVATE thermocline_commands)
# Only the module's entry is seen from outside, so that it cannot clash with another package's libraries.
target_link_options(_native PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

if(SKBUILD)
  set_target_properties(_native PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)  # for libraries from conda or Homebrew
  install(TARGETS _native DESTINATION thermocline COMPONENT python)
else()
  # build/python is the package as it stands, for PYTHONPATH.
  set(package ${PROJECT_BINARY_DIR}/python/thermocline)
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/thermocline thermocline/*.py*)
  foreach(file IN LISTS files)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/thermocline/${file} ${package}/${file} SYMBOLIC)
  endforeach()
endif()
