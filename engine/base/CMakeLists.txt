panelscope_library(base SOURCES file_guard.cpp files.cpp markup.cpp text.cpp PUBLIC fmt::fmt)
