panelscope_library(base SOURCES files.cpp text.cpp PUBLIC fmt::fmt)
