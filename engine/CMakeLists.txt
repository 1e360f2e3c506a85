# Debian's shared HDF5 loads curl and some thirty more libraries, which takes longer than a simple plant's year.
if(THERMOCLINE_STATIC_HDF5)
  find_path(THERMOCLINE_hdf5_INCLUDE hdf5_hl.h PATH_SUFFIXES hdf5/serial)
  find_library(THERMOCLINE_hdf5_archive libhdf5_serial.a)
  find_library(THERMOCLINE_hdf5_hl_archive libhdf5_serial_hl.a)
  find_library(THERMOCLINE_hdf5_serial hdf5_serial)
  find_library(THERMOCLINE_hdf5_serial_hl hdf5_serial_hl)
  if(THERMOCLINE_hdf5_INCLUDE AND THERMOCLINE_hdf5_archive AND THERMOCLINE_hdf5_hl_archive)
    add_library(thermocline::hdf5 INTERFACE IMPORTED GLOBAL)
    target_include_directories(thermocline::hdf5 INTERFACE ${THERMOCLINE_hdf5_INCLUDE})
    # The archives can go into a program only, and not into the Python module.
    set(is_module $<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>)
    target_link_libraries(thermocline::hdf5 INTERFACE
      $<IF:${is_module},${THERMOCLINE_hdf5_serial_hl},${THERMOCLINE_hdf5_hl_archive}>
      $<IF:${is_module},${THERMOCLINE_hdf5_serial},${THERMOCLINE_hdf5_archive}> sz z ${CMAKE_DL_LIBS})
  endif()
endif()
include(dependencies.cmake)
find_package(Boost REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/models/*.cpp ${CMAKE_CURRENT_SOURCE_DIR}/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(kernels|version)\\.cpp$")
add_library(thermocline STATIC base/version.cpp)

function(thermocline_add_kernels name)
  add_library(thermocline_${name} OBJECT ${PROJECT_SOURCE_DIR}/models/kernels/kernels.cpp)
  thermocline_compile_options(thermocline_${name})
  target_compile_options(thermocline_${name} PRIVATE ${ARGN})
  target_compile_definitions(thermocline_${name} PRIVATE THERMOCLINE_KERNELS=${name}_kernels)
  target_include_directories(thermocline_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_sources(thermocline PRIVATE $<TARGET_OBJECTS:thermocline_${name}>)
endfunction()
thermocline_add_kernels(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  thermocline_add_kernels(avx2 -mavx2)
  thermocline_add_kernels(avx512 -mavx512dq)
endif()
add_library(thermocline::thermocline ALIAS thermocline)
thermocline_compile_options(thermocline)
set_source_files_properties(base/version.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
  COMPILE_DEFINITIONS THERMOCLINE_VERSION="${PROJECT_VERSION}")
target_include_directories(thermocline PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR};${CMAKE_CURRENT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR};${CMAKE_INSTALL_INCLUDEDIR}/thermocline>")
target_link_libraries(thermocline PRIVATE
  date::date-tz fmt::fmt yaml-cpp::yaml-cpp EXPAT::EXPAT Iconv::Iconv OpenSSL::Crypto TBB::tbb
  thermocline::cvode thermocline::hdf5 thermocline::zip
  "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen;nlohmann_json::nlohmann_json>")
thermocline_sources(thermocline FILES ${sources} HEADERS <fmt/format.h>
  COLD "^(engine_output|engine_questions_(calibrate|compare|design|rate|[0-9])|models_sizing)")

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/thermocline)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(thermocline-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS thermocline EXPORT thermocline COMPONENT library)
install(EXPORT thermocline NAMESPACE thermocline:: FILE thermocline-targets.cmake DESTINATION ${package_folder} COMPONENT library)
install(FILES dependencies.cmake thermocline-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/thermocline-config-version.cmake
        DESTINATION ${package_folder} COMPONENT library)
install(DIRECTORY include/thermocline/ ${PROJECT_SOURCE_DIR}/engine ${PROJECT_SOURCE_DIR}/models
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/thermocline COMPONENT library
        FILES_MATCHING PATTERN "*.hpp" REGEX "/engine/include$" EXCLUDE)
