find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)

add_subdirectory(base)
add_subdirectory(media)
add_subdirectory(cell)
