add_subdirectory(json)
add_subdirectory(calc)
add_subdirectory(desk)
