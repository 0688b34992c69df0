llgen_unittest(Frontend FrontendTest.cpp LINK llgenFrontend)
target_include_directories(FrontendTests PRIVATE "${PROJECT_SOURCE_DIR}/lib/Frontend")
