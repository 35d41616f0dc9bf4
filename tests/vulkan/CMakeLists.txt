panelscope_test(vulkan SOURCES device_test.cpp limits_test.cpp LIBRARIES panelscope::vulkan)
