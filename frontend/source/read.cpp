#include "frontend/source/read.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "frontend/source/stop.hpp"

namespace railcheck::source {
namespace {

class InputDescriptor {
 public:
  // Opening a named pipe must not block, or no stop request would be seen.
  explicit InputDescriptor(const std::string& path) : number_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {}
  ~InputDescriptor() {
    if (number_ >= 0) close(number_);
  }
  InputDescriptor(const InputDescriptor&) = delete;
  InputDescriptor& operator=(const InputDescriptor&) = delete;

  int number() const { return number_; }

 private:
  int number_;
};

std::string near_file_hint(const std::filesystem::path& path) {
  constexpr std::size_t most_neighbours = 2000;
  std::vector<std::string> names;
  std::error_code error;
  std::filesystem::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", error);
  for (; !error && entry != std::filesystem::directory_iterator() && names.size() < most_neighbours;
       entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  return did_you_mean(path.filename().string(), names);
}

/// Stops once it has more than `limit` bytes. Returns errno, or 0.
int read_bytes(int descriptor, std::uint64_t limit, std::string& bytes) {
  constexpr int patience_ms = 100;
  std::vector<char> block(std::size_t{1} << 16U);
  while (bytes.size() <= limit) {
    stop_point();
    pollfd waiting{descriptor, POLLIN, 0};
    if (poll(&waiting, 1, patience_ms) <= 0) continue;
    const ssize_t count = read(descriptor, block.data(), block.size());
    if (count == 0) break;
    if (count < 0 && errno != EINTR && errno != EAGAIN) return errno;
    if (count > 0) bytes.append(block.data(), static_cast<std::size_t>(count));
  }
  return 0;
}

}  // namespace

FilePtr read_file(const std::string& path, Diagnostics& diagnostics, const ReadOptions& options) {
  const auto refuse = [&](const char* code, const std::string& problem) {
    diagnostics.error(code, options.named_at ? options.named_at : whole(make_file(path, "")),
                      "`" + path + "` " + problem);
    return nullptr;
  };
  const auto refuse_unreadable = [&](int error) {
    return refuse("unreadable-file", "cannot be read: " + std::generic_category().message(error));
  };
  const auto refuse_large = [&] {
    return refuse("file-too-large", fmt::format("is larger than the limit of {} MB", options.max_bytes >> 20U));
  };
  const InputDescriptor input(path);
  struct stat status {};
  if (input.number() < 0 || fstat(input.number(), &status) != 0) {
    return errno == ENOENT ? refuse("missing-file", "does not exist" + near_file_hint(path)) : refuse_unreadable(errno);
  }
  if (S_ISDIR(status.st_mode)) return refuse("directory", "is a directory, not a file");
  if (static_cast<std::uint64_t>(status.st_size) > options.max_bytes) return refuse_large();
  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  if (const int error = read_bytes(input.number(), options.max_bytes, bytes)) return refuse_unreadable(error);
  if (bytes.size() > options.max_bytes) return refuse_large();
  return decode(path, std::move(bytes), diagnostics, options);
}

}  // namespace railcheck::source
