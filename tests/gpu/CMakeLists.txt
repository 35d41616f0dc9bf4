panelscope_test(gpu SOURCES device_test.cpp LIBRARIES panelscope::vulkan)
