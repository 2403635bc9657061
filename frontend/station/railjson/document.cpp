#include "frontend/station/railjson/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "frontend/source/stop.hpp"

namespace railcheck::station::railjson {
namespace {

/// nlohmann-json tells no positions, so they are taken from the stream that it reads.
class TreeBuilder : public nlohmann::json_sax<nlohmann::json> {
 public:
  TreeBuilder(const source::FilePtr& file, std::istream& stream, source::Diagnostics& diagnostics)
      : file_(file), stream_(stream), diagnostics_(diagnostics), open_(1) {}

  Node result() { return std::move(open_.front().children.front()); }

  bool null() override { return add(token(Node::Type::other)); }
  bool boolean(bool /*value*/) override { return add(token(Node::Type::other)); }
  bool binary(binary_t& /*value*/) override { return add(token(Node::Type::other)); }
  bool number_integer(number_integer_t value) override { return add_number(static_cast<double>(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add_number(static_cast<double>(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return add_number(value); }
  bool start_object(std::size_t /*size*/) override { return open(Node::Type::object); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Type::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool string(string_t& value) override {
    Node node = token(Node::Type::text);
    node.text = value;
    return add(std::move(node));
  }

  bool key(string_t& value) override {
    key_ = value;
    previous_end_ = offset();
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const auto at = static_cast<std::uint32_t>(std::min(position - 1, file_->text().size()));
    std::string_view cause = error.what();
    for (const std::string_view prefix_end : {"] ", " - "}) {
      const std::size_t found = cause.find(prefix_end);
      if (found != std::string_view::npos) cause.remove_prefix(found + prefix_end.size());
    }
    cause = cause.substr(0, cause.find("; last read"));
    diagnostics_.error("syntax", {file_, at, at}, fmt::format("this is not JSON: {}", cause));
    return false;
  }

 private:
  std::uint32_t offset() const {
    return static_cast<std::uint32_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
  }

  Node token(Node::Type type) {
    source::stop_point();
    const std::string& text = file_->text();
    Node node;
    node.type = type;
    node.key = std::exchange(key_, "");
    node.begin = static_cast<std::uint32_t>(text.find_first_not_of(" \t\n,:]}", previous_end_));
    node.end = offset();
    // The parser reads one character past a number.
    if (type == Node::Type::number && node.end < text.size()) --node.end;
    previous_end_ = node.end;
    return node;
  }

  bool add(Node node) {
    open_.back().children.push_back(std::move(node));
    return true;
  }

  bool add_number(double value) {
    Node node = token(Node::Type::number);
    node.number = value;
    return add(std::move(node));
  }

  bool open(Node::Type type) {
    open_.push_back(token(type));
    if (open_.size() <= max_json_depth) return true;
    diagnostics_.error("limit", {file_, open_.back().begin, open_.back().end},
                       fmt::format("JSON may nest at most {} deep", max_json_depth));
    return false;
  }

  bool close() {
    Node node = std::move(open_.back());
    open_.pop_back();
    return add(std::move(node));
  }

  source::FilePtr file_;
  std::istream& stream_;
  source::Diagnostics& diagnostics_;
  std::vector<Node> open_;
  std::string key_;
  std::uint32_t previous_end_ = 0;
};

}  // namespace

std::optional<Node> parse(const source::FilePtr& file, source::Diagnostics& diagnostics) {
  std::istringstream stream(file->text());
  TreeBuilder builder(file, stream, diagnostics);
  if (!nlohmann::json::sax_parse(stream, &builder)) return std::nullopt;
  return builder.result();
}

void Value::fail(std::string code, const std::string& message) const {
  throw source::InputError(std::move(code), origin_.span, fmt::format("{}: {}", origin_.json_path, message));
}

void Value::expect(Node::Type type, std::string_view what) const {
  if (node_->type != type) fail("wrong-type", fmt::format("expected {}", what));
}

const std::string& Value::text() const {
  expect(Node::Type::text, "a string");
  return node_->text;
}

double Value::number() const {
  expect(Node::Type::number, "a number");
  return node_->number;
}

std::vector<Value> Value::items() const {
  expect(Node::Type::array, "an array");
  std::vector<Value> result;
  result.reserve(node_->children.size());
  for (const Node& child : node_->children) {
    result.emplace_back(child, origin_.span.file, fmt::format("{}[{}]", origin_.json_path, result.size()));
  }
  return result;
}

Value Value::member(const Node& child) const {
  const bool plain =
      std::all_of(child.key.begin(), child.key.end(), [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
  return {child, origin_.span.file, origin_.json_path + (plain ? "." + child.key : "['" + child.key + "']")};
}

std::vector<Value> Value::members() const {
  expect(Node::Type::object, "an object");
  std::vector<Value> result;
  result.reserve(node_->children.size());
  for (const Node& child : node_->children) result.push_back(member(child));
  return result;
}

std::optional<Value> Value::find(std::string_view key) const {
  expect(Node::Type::object, "an object");
  std::optional<Value> found;
  for (const Node& child : node_->children) {
    if (child.key != key) continue;
    if (found) member(child).fail("duplicate-name", "this key is given twice");
    found = member(child);
  }
  return found;
}

Value Value::operator[](std::string_view key) const {
  std::optional<Value> found = find(key);
  if (!found) fail("missing-value", fmt::format("`{}` is missing", key));
  return std::move(*found);
}

std::vector<Value> Value::list(std::string_view key) const {
  const std::optional<Value> found = find(key);
  return found ? found->items() : std::vector<Value>{};
}

}  // namespace railcheck::station::railjson
