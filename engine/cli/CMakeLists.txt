find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

panelscope_folder_files(files)
add_executable(panelscope ${files})
target_link_libraries(panelscope PRIVATE panelscope::analysis panelscope::check panelscope::regress panelscope::ui CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(panelscope PRIVATE PANELSCOPE_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and optimising CLI11 would take longer than any other step of the build.
target_compile_options(panelscope PRIVATE -O0)
set_target_properties(panelscope PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
panelscope_enter(panelscope)
