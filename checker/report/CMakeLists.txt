railcheck_library(report railcheck_logic railcheck_relate nlohmann_json::nlohmann_json pugixml::pugixml)
target_compile_definitions(railcheck_report PRIVATE RAILCHECK_VERSION="${PROJECT_VERSION}")

include(${PROJECT_SOURCE_DIR}/cmake/page.cmake)
railcheck_embed_page(railcheck_report ${CMAKE_CURRENT_SOURCE_DIR}/html/page)
