add_test(NAME golden.PanelsAndGalleryMatchTheirBaselines
  COMMAND panelscope regress ${CMAKE_CURRENT_SOURCE_DIR}/golden.toml --report ${CMAKE_CURRENT_BINARY_DIR}/report)
# The C library then fills new memory with ones, which are NaNs: the software device forgives no unset buffer.
set_tests_properties(golden.PanelsAndGalleryMatchTheirBaselines PROPERTIES TIMEOUT 600 ENVIRONMENT MALLOC_PERTURB_=256)
