#include "checker/cli/memory.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>
#include <sstream>

#include "checker/store/pages.hpp"

namespace railcheck::cli {
namespace {

/// The number after `key` at the start of a line. With no key, the first in the file.
std::optional<std::uint64_t> number_in(const std::string& path, const std::string& key = "") {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::uint64_t number = 0;
    if (line.starts_with(key) && std::istringstream(line.substr(key.size())) >> number) return number;
  }
  return std::nullopt;
}

struct CgroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  /// Keys of memory.stat for the file cache, which the kernel gives up on demand.
  std::array<const char*, 2> cache;
};

constexpr CgroupFiles cgroup_v2{"/sys/fs/cgroup", "/memory.max", "/memory.current", {"inactive_file ", "active_file "}};
constexpr CgroupFiles cgroup_v1{"/sys/fs/cgroup/memory",
                                "/memory.limit_in_bytes",
                                "/memory.usage_in_bytes",
                                {"total_inactive_file ", "total_active_file "}};

std::uint64_t room_in_cgroup(const std::string& root, const CgroupFiles& files, std::string group) {
  std::uint64_t room = UINT64_MAX;
  for (;; group.erase(group.rfind('/'))) {
    const std::string folder = root + files.mount + group;
    if (const auto limit = number_in(folder + files.limit)) {
      std::uint64_t used = number_in(folder + files.usage).value_or(0);
      for (const char* key : files.cache) used -= std::min(used, number_in(folder + "/memory.stat", key).value_or(0));
      room = std::min(room, *limit - std::min(*limit, used));
    }
    if (group.find('/') == std::string::npos) return room;
  }
}

}  // namespace

std::uint64_t available_bytes(const std::string& root) {
  const auto kilobytes = number_in(root + "/proc/meminfo", "MemAvailable:");
  std::uint64_t room =
      kilobytes ? *kilobytes * 1024 : static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    std::istringstream fields(line);
    std::string hierarchy, controllers, group;
    std::getline(std::getline(std::getline(fields, hierarchy, ':'), controllers, ':'), group);
    if (controllers.empty()) room = std::min(room, room_in_cgroup(root, cgroup_v2, group));
    if (controllers.find("memory") != std::string::npos) room = std::min(room, room_in_cgroup(root, cgroup_v1, group));
  }
  return room;
}

std::uint64_t default_memory_limit() {
  std::uint64_t room = available_bytes();
  if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY) {
    room = std::min<std::uint64_t>(room, cap.rlim_cur - std::min<std::uint64_t>(cap.rlim_cur, store::mapped_bytes()));
  }
  return store::resident_bytes() + room / 10 * 9;
}

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace railcheck::cli
