cmake_minimum_required(VERSION 3.25)
project(panelscope VERSION 1.0.0 DESCRIPTION "LCD panel emulator, from pins to light" LANGUAGES CXX)

option(PANELSCOPE_TESTS "Build the tests" OFF)
option(PANELSCOPE_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PANELSCOPE_WARNINGS_AS_ERRORS}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # It misfires on `"text" + std::string`.
endif()

include(engine/targets.cmake)

add_subdirectory(chips)
add_subdirectory(engine)

if(PANELSCOPE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
