foreach(device cpu vulkan)
  set(test golden.${device}.PanelsAndGalleryMatchTheirBaselines)
  add_test(NAME ${test} COMMAND panelscope regress ${CMAKE_CURRENT_SOURCE_DIR}/golden.toml --device ${device}
    --report ${CMAKE_CURRENT_BINARY_DIR}/report-${device})
  # The C library then fills new memory with ones, which are NaNs, so that no unset buffer goes unseen.
  set_tests_properties(${test} PROPERTIES TIMEOUT 600 ENVIRONMENT MALLOC_PERTURB_=256)
endforeach()
