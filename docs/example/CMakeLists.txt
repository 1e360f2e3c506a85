cmake_minimum_required(VERSION 3.25)
project(sizing_example LANGUAGES CXX)

# With -D THERMOCLINE_GIT=<a git URL> the library is built from source; otherwise the installed one is used.
if(THERMOCLINE_GIT)
  include(FetchContent)
  FetchContent_Declare(thermocline GIT_REPOSITORY ${THERMOCLINE_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(thermocline)
else()
  find_package(thermocline 1 REQUIRED)
endif()

add_executable(sizing_example main.cpp)
target_link_libraries(sizing_example PRIVATE thermocline::thermocline)
