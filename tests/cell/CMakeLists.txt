panelscope_test(cell
  SOURCES director_test.cpp light_table_test.cpp oblique_test.cpp response_test.cpp temperature_test.cpp
  LIBRARIES panelscope::cell)
