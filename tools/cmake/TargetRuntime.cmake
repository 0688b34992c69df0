# Defines llgen::Runtime, llgen::Repair and llgen::Driver from the installed
# sources, for a build whose target cannot link the installed archives.
function(_llgen_add_target_runtime source_dir include_dir)
  set(needed Threads::Threads)
  foreach(library Runtime Repair Driver)
    set(target llgenTarget${library})
    if(NOT TARGET ${target})
      file(GLOB_RECURSE sources "${source_dir}/${library}/*.cpp")
      add_library(${target} STATIC EXCLUDE_FROM_ALL ${sources})
      target_include_directories(${target} SYSTEM PUBLIC "${include_dir}")
      target_compile_features(${target} PUBLIC cxx_std_17)
      target_link_libraries(${target} PUBLIC ${needed})
      # As with --standalone, one file a library is several times faster.
      set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                            UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    endif()
    # Imported, so that a project can still export a target that links it.
    if(NOT TARGET llgen::${library})
      add_library(llgen::${library} INTERFACE IMPORTED)
      target_link_libraries(llgen::${library} INTERFACE ${target})
    endif()
    set(needed ${target})
  endforeach()
endfunction()
