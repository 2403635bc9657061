#include "checker/store/pages.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

namespace railcheck::store {
namespace {

std::size_t round_up(std::size_t bytes, std::size_t unit) { return (bytes + unit - 1) / unit * unit; }
std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

void* map_pages(std::size_t bytes) {
  return mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

void* remap_pages(void* data, std::size_t old_bytes, std::size_t bytes) {
#if defined(__SANITIZE_THREAD__)
  // ThreadSanitizer does not see mremap, and would blame the new pages for what their addresses held before.
  void* moved = map_pages(bytes);
  if (moved != MAP_FAILED) {
    std::memcpy(moved, data, old_bytes);
    munmap(data, old_bytes);
  }
  return moved;
#else
  return mremap(data, old_bytes, bytes, MREMAP_MAYMOVE);
#endif
}

void advise_huge_pages_within(void* data, std::size_t bytes, int advice) {
  const auto address = reinterpret_cast<std::uintptr_t>(data);
  const std::uintptr_t begin = round_up(address, huge_page_bytes);
  const std::uintptr_t end = (address + bytes) / huge_page_bytes * huge_page_bytes;
  if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, advice);
}

/// A field of /proc/self/statm, in bytes.
std::uint64_t statm_bytes(int field) {
  std::array<char, 128> text{};
  const int descriptor = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return 0;
  const bool readable = read(descriptor, text.data(), text.size() - 1) > 0;
  close(descriptor);
  char* cursor = text.data();
  std::uint64_t pages = 0;
  for (int index = 0; readable && index <= field; ++index) pages = std::strtoull(cursor, &cursor, 10);
  return pages * page_bytes();
}

}  // namespace

Pages::Pages(Pages&& other) noexcept
    : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}

Pages& Pages::operator=(Pages&& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  return *this;
}

Pages::~Pages() {
  if (data_ != nullptr) munmap(data_, size_);
}

void Pages::grow_to(std::size_t bytes) {
  if (bytes <= size_) return;
  const bool is_large = bytes > huge_page_bytes / 4;
  bytes = round_up(bytes, is_large ? huge_page_bytes : page_bytes());
  void* const data = data_ == nullptr ? map_pages(bytes) : remap_pages(data_, size_, bytes);
  if (data == MAP_FAILED) throw std::bad_alloc();
  data_ = data;
  size_ = bytes;
  if (is_large) madvise(data_, size_, MADV_HUGEPAGE);
}

void Pages::release(std::size_t begin, std::size_t end) const {
  advise_huge_pages_within(static_cast<char*>(data_) + begin, end - begin, MADV_DONTNEED);
}

void prefer_huge_pages(void* data, std::size_t bytes) { advise_huge_pages_within(data, bytes, MADV_HUGEPAGE); }

std::uint64_t resident_bytes() { return statm_bytes(1); }
std::uint64_t mapped_bytes() { return statm_bytes(0); }

}  // namespace railcheck::store
