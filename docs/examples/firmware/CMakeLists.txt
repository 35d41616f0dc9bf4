# A display driver in C, tested on the host. It builds as a project of its own, and as part of panelscope's tests.
cmake_minimum_required(VERSION 3.25)
project(display_test LANGUAGES C CXX)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(../../.. panelscope EXCLUDE_FROM_ALL)
endif()

add_library(display STATIC display.c)

add_executable(display_test display_test.cpp)
target_link_libraries(display_test PRIVATE display panelscope::panelscope)
