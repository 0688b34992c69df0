# Writes llgen-test into <script_dir> and its lit files into <lit_dir>, fit to
# run from <bin> and <data>, or from any two folders that lie as those do.
function(_llgen_configure_test_runner script_dir lit_dir bin data)
  file(RELATIVE_PATH bin_to_data "${bin}" "${data}")
  file(RELATIVE_PATH data_to_bin "${data}" "${bin}")
  set(source "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  configure_file("${source}/llgen-test.py" "${script_dir}/llgen-test" @ONLY)
  configure_file("${source}/lit.cfg.py" "${lit_dir}/lit.cfg.py" @ONLY)
  foreach(module llgen_files.py llgen_script.py llgen_suite.py)
    configure_file("${source}/${module}" "${lit_dir}/${module}" COPYONLY)
  endforeach()
endfunction()

set(folders "${PROJECT_BINARY_DIR}/bin" "${PROJECT_BINARY_DIR}/share/llgen")
_llgen_configure_test_runner(${folders} ${folders})
