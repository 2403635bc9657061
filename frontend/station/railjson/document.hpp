#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/diagnostics.hpp"
#include "frontend/station/layout.hpp"

namespace railcheck::station::railjson {

inline constexpr std::size_t max_json_depth = 200;

/// A JSON value that knows where it stands.
struct Node {
  enum class Type : std::uint8_t { other, number, text, array, object };

  Type type = Type::other;
  /// Its key, if it is a member of an object.
  std::string key;
  std::string text;
  double number = 0;
  std::vector<Node> children;
  /// Of its first token.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

std::optional<Node> parse(const source::FilePtr& file, source::Diagnostics& diagnostics);

/// A node and its JSON path. Whatever does not find what it expects throws source::InputError.
class Value {
 public:
  Value(const Node& node, const source::FilePtr& file, std::string path)
      : node_(&node), origin_{{file, node.begin, node.end}, std::move(path)} {}

  const Origin& origin() const { return origin_; }
  const std::string& key() const { return node_->key; }
  const std::string& text() const;
  double number() const;
  std::vector<Value> items() const;
  std::vector<Value> members() const;
  std::optional<Value> find(std::string_view key) const;
  Value operator[](std::string_view key) const;
  /// The items under a key. None if it is missing.
  std::vector<Value> list(std::string_view key) const;

  [[noreturn]] void fail(std::string code, const std::string& message) const;

 private:
  void expect(Node::Type type, std::string_view what) const;
  Value member(const Node& child) const;

  const Node* node_;
  Origin origin_;
};

}  // namespace railcheck::station::railjson
