pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)
pkg_check_modules(sdl2 REQUIRED IMPORTED_TARGET GLOBAL sdl2)

add_subdirectory(model)
add_subdirectory(widgets)
add_subdirectory(views)
add_subdirectory(platform)
