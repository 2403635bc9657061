# Joins the HTML report's markup, styles and scripts into one C++ string.
# cmake -DPAGE=FOLDER -DOUTPUT=FILE.cpp -P embed_page.cmake
cmake_minimum_required(VERSION 3.25)

# A Content-Security-Policy wants the hash in base 64, and CMake gives it in base 16.
function(policy_hash text result)
  set(alphabet "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")
  string(SHA256 hash "${text}")
  set(encoded "")
  foreach(offset RANGE 0 63 3)
    string(SUBSTRING "${hash}00" ${offset} 3 digits)
    math(EXPR high "0x${digits} / 64")
    math(EXPR low "0x${digits} % 64")
    string(SUBSTRING "${alphabet}" ${high} 1 first)
    string(SUBSTRING "${alphabet}" ${low} 1 second)
    string(APPEND encoded "${first}${second}")
  endforeach()
  string(SUBSTRING "${encoded}" 0 43 encoded)
  set(${result} "sha256-${encoded}=" PARENT_SCOPE)
endfunction()

# Puts the files that match, in the order of their names, at {{NAME}}, and their hash at {{NAME-hash}}.
function(inline name pattern opening)
  file(GLOB paths "${PAGE}/${pattern}")
  set(text "${opening}")
  foreach(path IN LISTS paths)
    file(READ "${path}" part)
    string(APPEND text "\n${part}")
  endforeach()
  policy_hash("${text}" hash)
  string(REPLACE "{{${name}-hash}}" "${hash}" page "${page}")
  string(REPLACE "{{${name}}}" "${text}" page "${page}")
  set(page "${page}" PARENT_SCOPE)
endfunction()

file(READ "${PAGE}/page.html" page)
inline(style "style/*.css" "")
inline(script "script/*.js" "'use strict';")

# Compilers need not take a literal longer than 65,535 bytes, so the page is an array.
string(HEX "${page}" bytes)
string(REGEX REPLACE "(................................)" "\\1\n" bytes "${bytes}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," bytes "${bytes}")
file(WRITE "${OUTPUT}" "#include \"checker/report/html/html.hpp\"

std::string_view railcheck::report::page_template() {
  static constexpr char bytes[] = {\n${bytes}};
  return {bytes, sizeof bytes};
}
")
