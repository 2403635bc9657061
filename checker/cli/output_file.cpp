#include "checker/cli/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_output(const std::string& path, int error) {
  const std::string cause = std::generic_category().message(error != 0 ? error : EIO);
  throw source::InputError("cannot-write", {}, fmt::format("`{}` cannot be written: {}", path, cause));
}

/// A device, a pipe or an open descriptor such as /dev/stdout cannot be replaced, only written to.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  const bool descriptor = path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
  return fs::exists(status) && !fs::is_directory(status) && (descriptor || !fs::is_regular_file(status));
}

/// The file behind any symbolic links, which stay in place.
fs::path destination_of(const std::string& path) {
  constexpr int most_links = 40;
  fs::path destination = path;
  std::error_code error;
  for (int link = 0; link < most_links && fs::is_symlink(destination, error); ++link) {
    destination = destination.parent_path() / fs::read_symlink(destination, error);
  }
  return destination;
}

void write_stream(const std::string& shown, const fs::path& path, const std::function<void(std::ostream&)>& write) {
  errno = 0;
  std::ofstream out(path, std::ios::binary | std::ios::app);
  if (out) write(out);
  if (out) out.close();
  if (!out) refuse_output(shown, errno);
}

/// A new file beside the destination, so that renaming it is atomic. It is removed unless it is committed.
class PendingFile {
 public:
  explicit PendingFile(const std::string& shown) : shown_(shown), destination_(destination_of(shown)) {
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      path_ = destination_.parent_path() / fmt::format(".railcheck-{}-{}.tmp", getpid(), attempt);
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor_ < 0 && errno != EEXIST) refuse_output(shown_, errno);
    }
  }
  ~PendingFile() {
    close(descriptor_);
    if (!committed_) unlink(path_.c_str());
  }
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  const fs::path& path() const { return path_; }

  void commit() {
    std::error_code ignored;
    if (const fs::file_status earlier = fs::status(destination_, ignored); fs::exists(earlier)) {
      fs::permissions(path_, earlier.permissions(), ignored);
    }
    // Some file systems report a full disk only when they are made to write.
    const bool stored = fsync(descriptor_) == 0 || errno == EINVAL;
    if (!stored || rename(path_.c_str(), destination_.c_str()) != 0) refuse_output(shown_, errno);
    committed_ = true;
  }

 private:
  std::string shown_;
  fs::path destination_;
  fs::path path_;
  int descriptor_ = -1;
  bool committed_ = false;
};

}  // namespace

void write_atomically(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (is_stream(path)) {
    write_stream(path, path, write);
    return;
  }
  require_writable(path);
  PendingFile pending(path);
  write_stream(path, pending.path(), write);
  pending.commit();
}

bool is_same_file(const std::string& left, const std::string& right) {
  std::error_code ignored;
  if (fs::exists(left, ignored)) {
    return fs::is_regular_file(left, ignored) && fs::equivalent(left, right, ignored);
  }
  return fs::path(left).lexically_normal() == fs::path(right).lexically_normal();
}

void require_writable(const std::string& path) {
  if (is_stream(path)) return;
  const fs::path destination = destination_of(path);
  std::error_code ignored;
  if (path.empty()) refuse_output(path, ENOENT);
  if (fs::is_directory(destination, ignored)) refuse_output(path, EISDIR);
  if (access((destination.parent_path() / ".").c_str(), W_OK) != 0) refuse_output(path, errno);
  if (access(destination.c_str(), W_OK) != 0 && errno != ENOENT) refuse_output(path, errno);
}

}  // namespace railcheck::cli
