find_package(nlohmann_json REQUIRED)
find_package(Vulkan REQUIRED)

panelscope_test(backends
  SOURCES agreement_test.cpp choice_test.cpp workers_test.cpp
  LIBRARIES panelscope::cpu test_rig nlohmann_json::nlohmann_json)

add_library(posing_driver MODULE posing_driver.cpp)
target_link_libraries(posing_driver PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})
panelscope_enter(posing_driver)
target_compile_definitions(backends_tests PRIVATE PANELSCOPE_POSING_DRIVER="$<TARGET_FILE:posing_driver>")
add_dependencies(backends_tests panelscope posing_driver)
