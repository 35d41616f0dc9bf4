# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/panelscope)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/panelscope)

set_target_properties(panelscope_chips PROPERTIES EXPORT_NAME chips)
install(TARGETS panelscope_chips EXPORT panelscope INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${headers})
install(FILES ${PROJECT_SOURCE_DIR}/engine/include/panelscope/chips.hpp DESTINATION ${headers})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/chips DESTINATION ${headers} FILES_MATCHING PATTERN *.hpp PATTERN controllers EXCLUDE)
if(TARGET panelscope_api)
  install(TARGETS panelscope_api EXPORT panelscope INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(FILES ${PROJECT_SOURCE_DIR}/engine/include/panelscope/emulator.hpp DESTINATION ${headers})
endif()
install(EXPORT panelscope NAMESPACE panelscope:: FILE panelscopeConfig.cmake DESTINATION ${config})
write_basic_package_version_file(panelscopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/panelscopeConfigVersion.cmake DESTINATION ${config})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(NOT TARGET panelscope)
  return()
endif()

add_custom_command(OUTPUT panelscope.1.gz
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:panelscope> -DVERSION=${PROJECT_VERSION}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/man_page.cmake
  DEPENDS panelscope man_page.cmake VERBATIM)
add_custom_target(man_page ALL DEPENDS panelscope.1.gz)
# Everything that is installed, so that `cmake --install` may follow.
add_custom_target(installable DEPENDS man_page panelscope_api panelscope_chips)

install(TARGETS panelscope)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/panelscope.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME panelscope)
install(FILES completion.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _panelscope)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN make-images EXCLUDE PATTERN build EXCLUDE)
# These are compiled into the program, so their notices go with it.
foreach(package fonts-dejavu-core libcli11-dev libeigen3-dev libglm-dev libhwy-dev libimgui-dev nlohmann-json3-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/third-party RENAME ${package} OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The panelscope project")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Pictures or a controller's waveform pass through models of LCD driver chips,\nand the GPU or the CPU turns the result into light.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "mesa-vulkan-drivers | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, gtkwave")
include(CPack)
