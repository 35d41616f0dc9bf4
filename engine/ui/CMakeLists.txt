find_package(Vulkan REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)
pkg_check_modules(sdl2 REQUIRED IMPORTED_TARGET GLOBAL sdl2)

panelscope_library(ui
  SOURCES analog_inspector.cpp camera.cpp cascade_view.cpp cell_solver.cpp chip_charts.cpp chip_map.cpp
    chips_view.cpp comparison.cpp composer.cpp digital_inspector.cpp drive_view.cpp frame_times.cpp gallery_view.cpp
    gamma_curve.cpp glass_view.cpp help_view.cpp imgui_host.cpp inspection.cpp job.cpp keys.cpp layout.cpp
    limits_view.cpp live.cpp logic_view.cpp measure_view.cpp pin_line.cpp plot.cpp presenter.cpp probe_view.cpp
    row_inspector.cpp scope.cpp scope_view.cpp segment_inspector.cpp setting_widget.cpp settings_view.cpp
    sidebar.cpp source_view.cpp state.cpp state_bench.cpp status_view.cpp swapchain.cpp tabs.cpp theme.cpp
    widgets.cpp window.cpp
  PUBLIC panelscope::analysis
  PRIVATE PkgConfig::imgui PkgConfig::sdl2 Vulkan::Vulkan)

find_file(PANELSCOPE_FONT DejaVuSans.ttf PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF truetype DOC "The overlay's TrueType font")
if(PANELSCOPE_FONT)
  panelscope_embed(panelscope_ui embedded_fonts ${PANELSCOPE_FONT})
  target_compile_definitions(panelscope_ui PRIVATE PANELSCOPE_HAS_FONT)
endif()
