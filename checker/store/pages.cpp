#include "checker/store/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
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

std::uint64_t resident_bytes() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * page_bytes();
}

}  // namespace railcheck::store
