# Writes OUTPUT, a C++ file that holds the FILES under ROOT as raw strings.
set(code "#include \"common/EmbeddedFiles.h\"\n\n")
string(APPEND code "const llgen::EmbeddedFile llgen::EmbeddedFiles[] = {\n")
foreach(path IN LISTS FILES)
  file(READ "${ROOT}/${path}" text)
  string(APPEND code "{\"${path}\", R\"llgen_file(${text})llgen_file\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "${code}{nullptr, nullptr}};\n")
