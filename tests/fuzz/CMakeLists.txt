# One libFuzzer target for each reader. docs/architecture.md says how to run them.
foreach(reader newick nexus xml ale map study gzip dataset)
  add_executable(fuzz_${reader} ${reader}.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE reticule_core)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endforeach()
target_sources(fuzz_study PRIVATE ${PROJECT_SOURCE_DIR}/ui/study/study_file.cpp)
