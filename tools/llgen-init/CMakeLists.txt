llgen_tool(llgen-init llgen-init.cpp LINK llgenEmit)
llgen_embed_files(llgen-init "${CMAKE_CURRENT_SOURCE_DIR}/Project" *.in)
