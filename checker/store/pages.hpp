#pragma once

#include <cstddef>
#include <cstdint>

namespace railcheck::store {

/// Zeroed memory straight from the kernel, in huge pages when it is large. Only what is touched takes room, it grows
/// without a copy, and any part can be given back. Throws std::bad_alloc.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept;
  Pages& operator=(Pages&& other) noexcept;
  ~Pages();

  void* data() const { return data_; }
  std::size_t size() const { return size_; }
  /// The contents may move.
  void grow_to(std::size_t bytes);
  /// Gives back the whole huge pages between the two offsets. Their contents are lost.
  void release(std::size_t begin, std::size_t end) const;

 private:
  void* data_ = nullptr;
  std::size_t size_ = 0;
};

inline constexpr std::size_t huge_page_bytes = std::size_t{2} << 20U;

template <typename Item>
class PageArray {
 public:
  Item* data() const { return static_cast<Item*>(pages_.data()); }
  std::size_t size() const { return pages_.size() / sizeof(Item); }
  Item& operator[](std::size_t index) const { return data()[index]; }
  void grow_to(std::size_t count) { pages_.grow_to(count * sizeof(Item)); }
  void release(std::size_t begin, std::size_t end) const { pages_.release(begin * sizeof(Item), end * sizeof(Item)); }

 private:
  Pages pages_;
};

/// Asks for huge pages under memory that someone else allocated.
void prefer_huge_pages(void* data, std::size_t bytes);

/// The memory that the process holds now, and its address space. They allocate nothing, so they work when memory has
/// run out.
std::uint64_t resident_bytes();
std::uint64_t mapped_bytes();

}  // namespace railcheck::store
