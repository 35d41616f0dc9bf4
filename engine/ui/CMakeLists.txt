find_package(Vulkan REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)
pkg_check_modules(sdl2 REQUIRED IMPORTED_TARGET GLOBAL sdl2)

panelscope_library(ui
  SOURCES cell_solver.cpp comparison.cpp composer.cpp gallery_view.cpp job.cpp measure_view.cpp settings_view.cpp
    camera.cpp drive_view.cpp frame_times.cpp gamma_curve.cpp glass_view.cpp help_view.cpp imgui_host.cpp
    keys.cpp layout.cpp live.cpp plot.cpp presenter.cpp setting_widget.cpp sidebar.cpp source_view.cpp state.cpp
    status_view.cpp swapchain.cpp theme.cpp widgets.cpp window.cpp
    state_bench.cpp tabs.cpp
  PUBLIC panelscope::analysis
  PRIVATE PkgConfig::imgui PkgConfig::sdl2 Vulkan::Vulkan)

find_file(PANELSCOPE_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF truetype DOC "The overlay's TrueType font")
if(PANELSCOPE_FONT)
  panelscope_embed(panelscope_ui embedded_fonts ${PANELSCOPE_FONT})
  target_compile_definitions(panelscope_ui PRIVATE PANELSCOPE_HAS_FONT)
endif()
