find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS *.cpp engine/*.cpp models/*.cpp)
add_executable(thermocline_tests)
target_compile_options(thermocline_tests PRIVATE -O0)  # the library does the work; this halves the time to build
target_compile_definitions(thermocline_tests PRIVATE THERMOCLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(thermocline_tests PRIVATE thermocline GTest::gmock_main rapidcheck)
thermocline_sources(thermocline_tests FILES ${sources} HEADERS <gmock/gmock.h>)
gtest_discover_tests(thermocline_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
  PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=60")

# The same physics again, on the kernels for narrower instruction sets.
foreach(simd avx2 portable)
  add_test(NAME Kernels.${simd} COMMAND thermocline_tests --gtest_filter=*Exact*:Buoyancy*:Ds439*:Jet*)
  set_tests_properties(Kernels.${simd} PROPERTIES ENVIRONMENT THERMOCLINE_SIMD=${simd})
endforeach()

# The program as users meet it: through a shell, xarray, a browser and dpkg. Debian's Python has those packages.
find_program(THERMOCLINE_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS tools/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME Tools.${name} COMMAND ${THERMOCLINE_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(Tools.${name} PROPERTIES ENVIRONMENT THERMOCLINE_BUILD=${PROJECT_BINARY_DIR} COST 100 TIMEOUT 1200)
endforeach()

add_executable(sizing_example ${PROJECT_SOURCE_DIR}/docs/example/main.cpp)
target_link_libraries(sizing_example PRIVATE thermocline)

# Programs written against earlier releases.
file(GLOB programs CONFIGURE_DEPENDS release/*/program.cpp)
foreach(program IN LISTS programs)
  get_filename_component(folder ${program} DIRECTORY)
  get_filename_component(release ${folder} NAME)
  add_executable(release_${release} ${program})
  target_compile_options(release_${release} PRIVATE -O0)
  target_link_libraries(release_${release} PRIVATE thermocline)
  add_test(NAME Release.${release} COMMAND release_${release} ${folder}/scenarios ${CMAKE_CURRENT_BINARY_DIR})
endforeach()
