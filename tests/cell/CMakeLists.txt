panelscope_test(cell
  SOURCES correction_test.cpp director_test.cpp films_test.cpp light_table_test.cpp modes_test.cpp oblique_test.cpp
    response_test.cpp temperature_test.cpp
  LIBRARIES panelscope::cell)
