railcheck_library(report railcheck_logic railcheck_relate nlohmann_json::nlohmann_json pugixml::pugixml)
