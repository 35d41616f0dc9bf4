add_executable(vcd_benchmark vcd_benchmark.cpp)
target_link_libraries(vcd_benchmark PRIVATE panelscope::trace test_support)
set_target_properties(vcd_benchmark PROPERTIES UNITY_BUILD ON)
