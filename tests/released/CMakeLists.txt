find_package(nlohmann_json REQUIRED)

panelscope_test(released SOURCES released_test.cpp LIBRARIES nlohmann_json::nlohmann_json)
target_compile_definitions(released_tests PRIVATE PANELSCOPE_RELEASED_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
add_dependencies(released_tests panelscope)
