cmake_minimum_required(VERSION 3.25)
project(panelscope VERSION 1.1.0 DESCRIPTION "LCD panel emulator, from pins to light" LANGUAGES CXX)

option(PANELSCOPE_PROGRAM "Build the program and its window" ${PROJECT_IS_TOP_LEVEL})
option(PANELSCOPE_CHIPS_ONLY "Build only the chip models, which need no package" OFF)
option(PANELSCOPE_TESTS "Build the tests" OFF)
option(PANELSCOPE_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(NOT CMAKE_BUILD_TYPE AND NOT PANELSCOPE_CHIPS_ONLY)
  add_compile_options(-O2) # For a parent project with no build type: unoptimised, the solver takes seconds.
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PANELSCOPE_WARNINGS_AS_ERRORS}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # It misfires on `"text" + std::string`.
endif()

include(engine/cmake/targets.cmake)

add_subdirectory(chips)
if(NOT PANELSCOPE_CHIPS_ONLY)
  add_subdirectory(engine)
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(engine/package)
endif()

if(PANELSCOPE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

panelscope_finish()
