pkg_check_modules(wayland REQUIRED IMPORTED_TARGET wayland-client)

panelscope_library(ui
  PUBLIC panelscope::ui_model
  PRIVATE panelscope::ui_views panelscope::ui_widgets panelscope::vulkan PkgConfig::sdl2 PkgConfig::wayland)

find_file(PANELSCOPE_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF truetype DOC "The overlay's TrueType font")
if(PANELSCOPE_FONT)
  panelscope_embed(panelscope_ui embedded_fonts ${PANELSCOPE_FONT})
  target_compile_definitions(panelscope_ui PRIVATE PANELSCOPE_HAS_FONT)
endif()
