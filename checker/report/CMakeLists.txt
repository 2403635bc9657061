railcheck_library(report railcheck_logic railcheck_relate nlohmann_json::nlohmann_json pugixml::pugixml)
target_compile_definitions(railcheck_report PRIVATE RAILCHECK_VERSION="${PROJECT_VERSION}")
