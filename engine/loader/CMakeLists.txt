find_package(tomlplusplus REQUIRED)

panelscope_library(loader
  PUBLIC panelscope::init panelscope::modules
  PRIVATE tomlplusplus::tomlplusplus)

# The built-in panels are two lists, so that the search for a trace's module need not load those of the other.
set(driver_panels xga-8bit sxga-8bit xga-6bit sxga-6bit vga-6bit svga-6bit av-delta av-wide
                  stn-qvga stn-hvga cstn-qvga cstn-vga wqvga-tn wvga-tn xga-monitor xga-va xga-ips)
set(controller_panels st7789-240x320 st7789-240x240 st7789-135x240 st7789-170x320 st7789-240x320-tn
                      ili9341-240x320 st7735-128x160 st7735-128x128)
foreach(panels driver_panels controller_panels)
  list(TRANSFORM ${panels} REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/assets/panels/\\1.toml")
  panelscope_embed(panelscope_loader embedded_${panels} ${${panels}})
endforeach()
