include(dependencies.cmake)
find_package(Boost REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/models/*.cpp *.cpp)
add_library(thermocline STATIC ${sources})
add_library(thermocline::thermocline ALIAS thermocline)
thermocline_compile_options(thermocline)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS THERMOCLINE_VERSION="${PROJECT_VERSION}")
target_include_directories(thermocline PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(thermocline PRIVATE
  fmt::fmt yaml-cpp EXPAT::EXPAT OpenSSL::Crypto TBB::tbb thermocline::cvode thermocline::hdf5 thermocline::zip
  "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen;nlohmann_json::nlohmann_json>")
