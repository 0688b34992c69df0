llgen_add_parser(parse-c c.llg MAIN)
target_include_directories(parse-c PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
