find_package(Vulkan REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)
pkg_check_modules(sdl2 REQUIRED IMPORTED_TARGET GLOBAL sdl2)

panelscope_library(ui
  PUBLIC panelscope::analysis
  PRIVATE PkgConfig::imgui PkgConfig::sdl2 Vulkan::Vulkan)

find_file(PANELSCOPE_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF truetype DOC "The overlay's TrueType font")
if(PANELSCOPE_FONT)
  panelscope_embed(panelscope_ui embedded_fonts ${PANELSCOPE_FONT})
  target_compile_definitions(panelscope_ui PRIVATE PANELSCOPE_HAS_FONT)
endif()
