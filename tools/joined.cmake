# Nearly all the time of compiling one small file goes into the headers that it reads, and into templates that its
# neighbours use too. So the files of a folder are compiled together, a few at a time, on precompiled headers.
# Names that a file keeps to itself must therefore differ from those of its neighbours.

set(THERMOCLINE_common_headers
  <algorithm> <array> <atomic> <charconv> <chrono> <cmath> <filesystem> <functional> <map> <memory> <mutex> <numbers>
  <numeric> <optional> <set> <span> <sstream> <string> <variant> <vector>)

# thermocline_sources(TARGET FILES ... [HEADERS ...] [COLD REGEX]) is called last, once the target has its settings.
# HEADERS are precompiled. Files that match COLD hold no loop that a user waits for, and are optimised less.
function(thermocline_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "COLD" "FILES;HEADERS")
  if(NOT THERMOCLINE_JOINED)
    target_sources(${target} PRIVATE ${given_FILES})
    return()
  endif()

  # Editors and clang-tidy find each file's own command through this twin. Building it shows that each stands alone.
  add_library(${target}_alone OBJECT EXCLUDE_FROM_ALL ${given_FILES})
  foreach(property COMPILE_DEFINITIONS COMPILE_FEATURES COMPILE_OPTIONS INCLUDE_DIRECTORIES LINK_LIBRARIES)
    get_target_property(value ${target} ${property})
    if(value)
      set_property(TARGET ${target}_alone PROPERTY ${property} "${value}")
    endif()
  endforeach()

  set(most_files 10)  # so that one edit is soon compiled
  set(units "")
  foreach(file IN LISTS given_FILES)
    cmake_path(GET file PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} folder)
    list(APPEND seen_${folder} ${file})
    list(LENGTH seen_${folder} count)
    math(EXPR part "(${count} - 1) / ${most_files} + 1")
    list(APPEND units ${folder}_${part})
    string(APPEND text_${folder}_${part} "#include \"${file}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit IN LISTS units)
    set(joined ${CMAKE_CURRENT_BINARY_DIR}/joined/${unit}.cpp)
    file(CONFIGURE OUTPUT ${joined} CONTENT "${text_${unit}}" @ONLY)
    target_sources(${target} PRIVATE ${joined})
    # GCC takes a joined file for a header, in which a class should not hold a type without linkage.
    set(options $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    if(given_COLD AND unit MATCHES "${given_COLD}")
      list(APPEND options $<$<CONFIG:Release>:-O1> $<$<CONFIG:Release>:-fno-inline-functions-called-once>)
    endif()
    set_source_files_properties(${joined} PROPERTIES COMPILE_OPTIONS "${options}")
  endforeach()
  # Without optimisation, fmt's header changes GCC's options in a way that a precompiled one cannot undo.
  if(NOT CMAKE_BUILD_TYPE STREQUAL "Release")
    list(REMOVE_ITEM given_HEADERS <fmt/format.h>)
  endif()
  target_precompile_headers(${target} PRIVATE ${THERMOCLINE_common_headers} ${given_HEADERS})
endfunction()
