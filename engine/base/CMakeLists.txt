panelscope_library(base SOURCES files.cpp markup.cpp text.cpp PUBLIC fmt::fmt)
