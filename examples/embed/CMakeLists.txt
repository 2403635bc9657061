cmake_minimum_required(VERSION 3.25)
project(check_model LANGUAGES CXX)

find_package(railcheck REQUIRED)

add_executable(check_model check_model.cpp)
target_link_libraries(check_model PRIVATE railcheck::railcheck)
