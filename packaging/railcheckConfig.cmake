include(CMakeFindDependencyMacro)
find_dependency(TBB)
find_dependency(Threads)
find_dependency(asmjit)
find_dependency(fmt)
find_dependency(pugixml)
find_dependency(tomlplusplus)

include("${CMAKE_CURRENT_LIST_DIR}/railcheckTargets.cmake")
