#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace railcheck::logic::mu {

using Vertex = std::uint32_t;
inline constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();

/// Built a vertex at a time: append its successors to `targets`, then call `end_vertex`.
struct Digraph {
  std::vector<std::uint32_t> first{0};
  std::vector<Vertex> targets;

  /// Throws source::Stopped if the edges outgrow their numbers.
  void end_vertex();
  Vertex size() const { return static_cast<Vertex>(first.size() - 1); }
  std::span<const Vertex> successors(Vertex vertex) const {
    return {targets.data() + first[vertex], targets.data() + first[vertex + 1]};
  }
};

Digraph reversed(const Digraph& graph);

/// Strongly connected components. No edge leads to a component with a higher number.
struct Components {
  /// For each vertex its component, or `no_vertex` if it was left out.
  std::vector<Vertex> of;
  /// The successors of a component here are its members.
  Digraph members;

  bool has_cycle(const Digraph& graph, Vertex component) const;
};

/// Of the vertices in `kept`, or of all if that is empty.
Components strong_components(const Digraph& graph, const std::vector<bool>& kept = {});

/// Who chooses at a vertex of a game: the side that needs just one operand to be true, or the one that needs all.
enum class Side : std::uint8_t { any, all };

constexpr Side opponent(Side side) { return side == Side::any ? Side::all : Side::any; }
/// The truth value that this side plays for.
constexpr bool wanted_by(Side side) { return side == Side::any; }

/// The lowest priority on a cycle decides who wins it: an even one `any`, and an odd one `all`.
using Priority = std::uint16_t;
inline constexpr Priority no_priority = std::numeric_limits<Priority>::max();

constexpr Side favoured_by(Priority priority) { return priority % 2 == 0 ? Side::any : Side::all; }

/// The first vertex whose priority favours `side` and is the lowest on some cycle.
std::optional<Vertex> find_winning_cycle(const Digraph& graph, const std::vector<Priority>& priorities, Side side);

}  // namespace railcheck::logic::mu
