cmake_minimum_required(VERSION 3.25)
project(thermocline VERSION 1.1.0 LANGUAGES CXX
        DESCRIPTION "Simulates stratified hot-water tanks and checks the rules that size them")

option(THERMOCLINE_TOOLS "Build the thermocline command" ${PROJECT_IS_TOP_LEVEL})
option(THERMOCLINE_TESTS "Build the tests and the benchmarks" OFF)
option(THERMOCLINE_PYTHON_MODULE "Build the Python package" OFF)
option(THERMOCLINE_FUZZ "Link the fuzz targets with libFuzzer" OFF)
option(THERMOCLINE_STATIC_HDF5 "Link Debian's HDF5 into the programs, which then start sooner" ${PROJECT_IS_TOP_LEVEL})
option(THERMOCLINE_JOINED "Compile the files of a folder together, which is about three times as fast" ON)
option(THERMOCLINE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")  # as fast here, and quicker to build
include(GNUInstallDirs)
include(tools/joined.cmake)

function(thermocline_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Without fused multiply-adds, seeded draws have the same bits on every platform.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-sign-conversion -Wshadow
    -ffp-contract=off -fno-math-errno -fno-trapping-math $<$<BOOL:${THERMOCLINE_WERROR}>:-Werror>)
  # The Python module takes the same objects as the program, and calls within them stay direct.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)
  # GCC 12 sees overlapping copies in sound std::string code (its bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

if(SKBUILD)  # pip cannot install Debian's packages, so it says which ones it lacks
  execute_process(COMMAND bash -c "source tools/setup.sh && missing_packages build | xargs"
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE missing OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(missing)
    message(WARNING "If the build fails, first run: sudo apt-get install python3-dev ${missing}")
  endif()
endif()

add_subdirectory(engine)
if(THERMOCLINE_TOOLS)
  add_subdirectory(tools)
  include(tools/packaging.cmake)
endif()
if(THERMOCLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(THERMOCLINE_TESTS OR THERMOCLINE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
