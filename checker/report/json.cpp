#include "checker/report/json.hpp"

#include <nlohmann/json.hpp>

namespace railcheck::report {

struct Json::Value {
  nlohmann::ordered_json json;
};

Json::Json() : value_(std::make_unique<Value>()) {}
Json::Json(bool value) : Json() { value_->json = value; }
Json::Json(std::uint64_t value) : Json() { value_->json = value; }
Json::Json(std::int64_t value) : Json() { value_->json = value; }
Json::Json(double value) : Json() { value_->json = value; }
Json::Json(std::string_view text) : Json() { value_->json = std::string(text); }
Json::Json(const std::vector<std::string>& texts) : Json() { value_->json = texts; }
Json::Json(const Json& other) : value_(std::make_unique<Value>(*other.value_)) {}
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(Json other) noexcept {
  value_.swap(other.value_);
  return *this;
}

Json Json::object() {
  Json result;
  result.value_->json = nlohmann::ordered_json::object();
  return result;
}

Json Json::array() {
  Json result;
  result.value_->json = nlohmann::ordered_json::array();
  return result;
}

std::optional<Json> Json::parse(std::string_view text) {
  // Copying a value recurses as deep as it nests.
  constexpr int max_nesting = 200;
  bool too_deep = false;
  const auto watch_depth = [&](int depth, nlohmann::ordered_json::parse_event_t, nlohmann::ordered_json&) {
    too_deep = too_deep || depth > max_nesting;
    return !too_deep;
  };
  Json result;
  result.value_->json = nlohmann::ordered_json::parse(text, watch_depth, false);
  if (too_deep || result.value_->json.is_discarded()) return std::nullopt;
  return result;
}

Json& Json::set(std::string_view key, Json value) {
  auto& members = value_->json.get_ref<nlohmann::ordered_json::object_t&>();
  // Growing the vector of members would copy each one in depth, since its keys are const.
  if (members.size() == members.capacity()) {
    nlohmann::ordered_json::object_t roomier;
    roomier.reserve(2 * members.size() + 4);
    for (auto& [name, member] : members) roomier.emplace_back(name, std::move(member));
    members.swap(roomier);
  }
  members[std::string(key)] = std::move(value.value_->json);
  return *this;
}

Json& Json::push(Json value) {
  value_->json.push_back(std::move(value.value_->json));
  return *this;
}

Json& Json::merge(const Json& other) {
  for (const std::string& key : other.keys()) set(key, other[key]);
  return *this;
}

Json Json::operator[](std::string_view key) const {
  Json result;
  if (const auto found = value_->json.find(std::string(key)); found != value_->json.end()) result.value_->json = *found;
  return result;
}

std::vector<Json> Json::items() const {
  std::vector<Json> result;
  if (!value_->json.is_array()) return result;
  for (const auto& item : value_->json) result.emplace_back().value_->json = item;
  return result;
}

std::vector<std::string> Json::keys() const {
  std::vector<std::string> result;
  if (!value_->json.is_object()) return result;
  for (auto member = value_->json.begin(); member != value_->json.end(); ++member) result.push_back(member.key());
  return result;
}

std::optional<std::string> Json::text() const {
  if (!value_->json.is_string()) return std::nullopt;
  return value_->json.get<std::string>();
}

std::optional<std::uint64_t> Json::count() const {
  const auto& json = value_->json;
  if (!json.is_number_unsigned() && !(json.is_number_integer() && json.get<std::int64_t>() >= 0)) return std::nullopt;
  return json.get<std::uint64_t>();
}

std::optional<bool> Json::truth() const {
  if (!value_->json.is_boolean()) return std::nullopt;
  return value_->json.get<bool>();
}

bool Json::is_null() const { return value_->json.is_null(); }

std::string Json::dump() const {
  return value_->json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

}  // namespace railcheck::report
