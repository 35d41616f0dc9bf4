# Someone else's project. With -DREPOSITORY=URL it fetches panelscope, and otherwise finds it installed.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(panelscope GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(panelscope)
else()
  find_package(panelscope 1.0 REQUIRED)
endif()

add_executable(chips_only chips_only.cpp)
target_link_libraries(chips_only PRIVATE panelscope::chips)

if(TARGET panelscope::panelscope)
  add_executable(whole_panel whole_panel.cpp)
  target_link_libraries(whole_panel PRIVATE panelscope::panelscope)
endif()
