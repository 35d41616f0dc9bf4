find_package(tomlplusplus REQUIRED)

panelscope_library(loader
  PUBLIC panelscope::modules
  PRIVATE tomlplusplus::tomlplusplus)

set(panels xga-8bit sxga-8bit xga-6bit sxga-6bit vga-6bit svga-6bit av-delta av-wide
           stn-qvga stn-hvga cstn-qvga cstn-vga wqvga-tn wvga-tn xga-monitor xga-va xga-ips)
list(TRANSFORM panels REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/assets/panels/\\1.toml")
panelscope_embed(panelscope_loader embedded_panels ${panels})
