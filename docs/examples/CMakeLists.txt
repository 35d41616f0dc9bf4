# The live example. It builds as a project of its own, and as part of panelscope's tests.
cmake_minimum_required(VERSION 3.25)
project(stn_cosim LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(../.. panelscope EXCLUDE_FROM_ALL)
endif()
find_package(verilator REQUIRED)

# The controller twice: as it should be, and with its first bug.
add_library(stn_models STATIC)
verilate(stn_models PREFIX Vgood SOURCES stn_controller.v)
verilate(stn_models PREFIX Vbuggy SOURCES stn_controller.v VERILATOR_ARGS -GBUG=1)
# Generated code is not held to this project's warnings, and these models are quick enough unoptimised.
target_compile_options(stn_models PRIVATE -w -O0)
set_target_properties(stn_models PROPERTIES SYSTEM ON)

add_executable(stn_cosim stn_cosim.cpp)
target_link_libraries(stn_cosim PRIVATE stn_models panelscope::panelscope)
