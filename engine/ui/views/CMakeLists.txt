panelscope_library(ui_views PUBLIC panelscope::ui_model PRIVATE panelscope::ui_widgets)
