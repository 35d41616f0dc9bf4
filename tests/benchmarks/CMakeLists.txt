add_executable(vcd_benchmark vcd_benchmark.cpp)
target_link_libraries(vcd_benchmark PRIVATE panelscope::trace test_support)
panelscope_enter(vcd_benchmark)

add_executable(diff_benchmark diff_benchmark.cpp)
target_link_libraries(diff_benchmark PRIVATE test_support)
panelscope_enter(diff_benchmark)
add_dependencies(diff_benchmark panelscope)

add_executable(discovery_benchmark discovery_benchmark.cpp)
target_link_libraries(discovery_benchmark PRIVATE panelscope::replay test_support)
panelscope_enter(discovery_benchmark)

add_executable(panel_benchmark panel_benchmark.cpp)
target_link_libraries(panel_benchmark PRIVATE panelscope::analysis)
panelscope_enter(panel_benchmark)

add_executable(spi_benchmark spi_benchmark.cpp)
target_link_libraries(spi_benchmark PRIVATE panelscope::panelscope panelscope::base)
panelscope_enter(spi_benchmark)
