find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
# Chart.js 3 has the first name, and 4 the others.
find_file(THERMOCLINE_CHART_JS NAMES chart.min.js chart.umd.min.js chart.umd.js REQUIRED
  PATHS /usr/share/javascript/chart.js /usr/share/nodejs/chart.js/dist PATH_SUFFIXES dist)
configure_file(${THERMOCLINE_CHART_JS} chart.min.js COPYONLY)

file(GLOB embedded CONFIGURE_DEPENDS report/web/* ${PROJECT_SOURCE_DIR}/scenarios/*.yaml)
list(APPEND embedded ${CMAKE_CURRENT_BINARY_DIR}/chart.min.js)
add_custom_command(OUTPUT embedded.cpp DEPENDS embed.cmake ${embedded} VERBATIM
  COMMAND ${CMAKE_COMMAND} -D OUTPUT=embedded.cpp "-DFILES=${embedded}" -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.cpp cli/*.cpp report/*.cpp)
list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
add_library(thermocline_commands STATIC embedded.cpp)
thermocline_compile_options(thermocline_commands)
target_link_libraries(thermocline_commands PUBLIC thermocline fmt::fmt PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
thermocline_sources(thermocline_commands FILES ${sources} HEADERS <fmt/format.h> COLD "^tools")

if(THERMOCLINE_PYTHON_MODULE)
  add_subdirectory(python)
endif()

function(thermocline_add_program target name)
  add_executable(${target} ${ARGN})
  thermocline_compile_options(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

thermocline_add_program(thermocline_program thermocline cli/main.cpp)
target_link_libraries(thermocline_program PRIVATE thermocline_commands)
add_custom_command(TARGET thermocline_program POST_BUILD BYPRODUCTS ${PROJECT_BINARY_DIR}/schema.json
  COMMAND thermocline_program new schema > ${PROJECT_BINARY_DIR}/schema.json)
install(TARGETS thermocline_program COMPONENT program)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  thermocline_add_program(thermocline_mpi thermocline-mpi cli/mpi_main.cpp)
  target_link_libraries(thermocline_mpi PRIVATE thermocline_commands MPI::MPI_CXX)
  install(TARGETS thermocline_mpi COMPONENT mpi)
endif()

if(THERMOCLINE_TESTS)
  find_package(benchmark REQUIRED)
  file(GLOB sources CONFIGURE_DEPENDS benchmarks/*.cpp)
  thermocline_add_program(thermocline_benchmark thermocline-benchmark ${sources})
  target_compile_definitions(thermocline_benchmark PRIVATE THERMOCLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(thermocline_benchmark PRIVATE thermocline benchmark::benchmark_main)
endif()
