# Adds to a target the definition of report::page_template, made from the files in a folder.
function(railcheck_embed_page target folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.html ${folder}/*.css ${folder}/*.js)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed_page.cmake)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DPAGE=${folder} -DOUTPUT=${output} -P ${script}
    DEPENDS ${files} ${script}
    COMMENT "Embedding the HTML page"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
