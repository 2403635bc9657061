#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace railcheck::report {

/// A JSON value whose objects keep their order. It keeps nlohmann-json, which is slow to compile, in one file.
class Json {
 public:
  /// null
  Json();
  Json(bool value);
  Json(std::uint64_t value);
  Json(std::int64_t value);
  Json(std::uint32_t value) : Json(std::uint64_t{value}) {}
  Json(int value) : Json(std::int64_t{value}) {}
  Json(double value);
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(const std::vector<std::string>& texts);
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(Json other) noexcept;
  ~Json();

  static Json object();
  static Json array();
  /// Nothing if the text is not JSON.
  static std::optional<Json> parse(std::string_view text);

  /// An array of `convert(item)` for each item.
  template <typename Items, typename Convert>
  static Json array_of(const Items& items, const Convert& convert) {
    Json result = array();
    for (const auto& item : items) result.push(convert(item));
    return result;
  }

  Json& set(std::string_view key, Json value);
  Json& push(Json value);
  /// Sets every key of another object.
  Json& merge(const Json& other);

  // These give null, nothing or no items for a value of another type.
  Json operator[](std::string_view key) const;
  std::vector<Json> items() const;
  std::vector<std::string> keys() const;
  std::optional<std::string> text() const;
  std::optional<std::uint64_t> count() const;
  std::optional<bool> truth() const;
  bool is_null() const;

  /// Indented, and valid UTF-8 whatever the strings hold.
  std::string dump() const;

 private:
  struct Value;
  std::unique_ptr<Value> value_;
};

}  // namespace railcheck::report
