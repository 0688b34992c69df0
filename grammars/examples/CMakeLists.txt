llgen_add_parser(json-parser ../json/json.llg)
add_executable(json-format json-format/json-format.cpp)
target_link_libraries(json-format PRIVATE json-parser)

llgen_add_parser(tiger-parser ../tiger/tiger.llg)
add_executable(tiger-check tiger-check/tiger-check.cpp)
target_link_libraries(tiger-check PRIVATE tiger-parser llgen::Driver llgenLLVM)

llgen_add_parser(rusty-parser rusty/rusty.llg)
add_executable(rusty-check rusty/Doubts.cpp rusty/rusty-check.cpp)
target_link_libraries(rusty-check PRIVATE rusty-parser llgen::Driver llgenLLVM)
