# The folder of each family is found by itself. kinds.cpp has their table.
panelscope_library(modules PUBLIC panelscope::drive)
