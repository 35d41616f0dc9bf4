add_test(NAME golden.PanelsAndGalleryMatchTheirBaselines
  COMMAND panelscope regress ${CMAKE_CURRENT_SOURCE_DIR}/golden.toml --report ${CMAKE_CURRENT_BINARY_DIR}/report)
set_tests_properties(golden.PanelsAndGalleryMatchTheirBaselines PROPERTIES TIMEOUT 600)
