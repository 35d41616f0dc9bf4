panelscope_library(ui_widgets PUBLIC panelscope::ui_model PkgConfig::imgui)
