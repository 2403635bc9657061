// Zielonka, "Infinite Games on Finitely Coloured Graphs with Applications to Automata on Infinite Trees", applied to
// one strongly connected component at a time as in Friedmann and Lange, "Solving Parity Games in Practice".

#include "checker/logic/mu/parity.hpp"

#include <algorithm>

#include "frontend/source/stop.hpp"

namespace railcheck::logic::mu {
namespace {

class ZielonkaSolver {
 public:
  explicit ZielonkaSolver(const ParityGame& game)
      : game_(game),
        predecessors_(reversed(game.moves)),
        solution_{std::vector<Side>(game.moves.size()), std::vector<Vertex>(game.moves.size(), no_vertex)},
        depth_(game.moves.size()),
        exits_(game.moves.size()),
        solved_(game.moves.size()),
        attracted_(game.moves.size()) {
    hopes_.reserve(game.moves.size());
    for (Vertex vertex = 0; vertex < game.moves.size(); ++vertex) {
      hopes_.push_back(static_cast<std::uint32_t>(game.moves.successors(vertex).size()));
    }
  }

  ParitySolution run() && {
    const Components components = strong_components(game_.moves);
    std::vector<Vertex> open;
    for (Vertex component = 0; component < components.members.size(); ++component) {
      open.clear();
      for (const Vertex vertex : components.members.successors(component)) {
        if (!solved_[vertex]) open.push_back(vertex);
      }
      if (open.empty()) continue;
      solve_subgame(open, 1);
      spread_backwards(open);
    }
    return std::move(solution_);
  }

 private:
  using Depth = std::uint32_t;

  /// Settles every vertex whose winner follows from those just solved.
  void spread_backwards(std::vector<Vertex>& queue) {
    for (const Vertex vertex : queue) solved_[vertex] = true;
    while (!queue.empty()) {
      source::stop_point();
      const Vertex vertex = queue.back();
      queue.pop_back();
      const Side winner = solution_.winner[vertex];
      for (const Vertex before : predecessors_.successors(vertex)) {
        if (solved_[before] || (game_.owner[before] != winner && --hopes_[before] > 0)) continue;
        solved_[before] = true;
        solution_.winner[before] = winner;
        solution_.strategy[before] = vertex;
        queue.push_back(before);
      }
    }
  }

  /// While this runs, the subgame is the vertices at `depth`.
  void solve_subgame(std::vector<Vertex> vertices, Depth depth) {
    for (const Vertex vertex : vertices) depth_[vertex] = depth;
    while (!vertices.empty()) {
      const auto priority_of = [&](Vertex vertex) { return game_.priority[vertex]; };
      const Priority lowest = priority_of(*std::ranges::min_element(vertices, {}, priority_of));
      const Side side = favoured_by(lowest);
      std::vector<Vertex> region;
      for (const Vertex vertex : vertices) {
        if (priority_of(vertex) != lowest) continue;
        region.push_back(vertex);
        solution_.strategy[vertex] = successor_within(vertex, depth);
      }
      std::vector<Vertex> rest = attract(side, region, vertices, depth);
      solve_subgame(rest, depth + 1);
      std::erase_if(rest, [&](Vertex vertex) { return solution_.winner[vertex] == side; });
      if (rest.empty()) break;
      vertices = attract(opponent(side), rest, vertices, depth);
      for (const Vertex vertex : rest) depth_[vertex] = depth - 1;
    }
    for (const Vertex vertex : vertices) depth_[vertex] = depth - 1;
  }

  Vertex successor_within(Vertex vertex, Depth depth) const {
    return *std::ranges::find(game_.moves.successors(vertex), depth, [&](Vertex next) { return depth_[next]; });
  }

  /// Grows `region` to all from which `side` can force a visit to it, gives that to `side`, and returns the others.
  std::vector<Vertex> attract(Side side, std::vector<Vertex>& region, const std::vector<Vertex>& subgame, Depth depth) {
    for (const Vertex vertex : region) attracted_[vertex] = true;
    for (std::size_t next = 0; next < region.size(); ++next) {
      source::stop_point();
      const Vertex vertex = region[next];
      solution_.winner[vertex] = side;
      for (const Vertex before : predecessors_.successors(vertex)) {
        if (depth_[before] != depth || attracted_[before]) continue;
        if (game_.owner[before] != side && !close_an_exit(before, depth)) continue;
        attracted_[before] = true;
        solution_.strategy[before] = vertex;
        region.push_back(before);
      }
    }
    std::vector<Vertex> others;
    for (const Vertex vertex : subgame) {
      if (!attracted_[vertex]) others.push_back(vertex);
      attracted_[vertex] = false;
      exits_[vertex] = 0;
    }
    return others;
  }

  /// Returns whether that was the last one.
  bool close_an_exit(Vertex vertex, Depth depth) {
    if (exits_[vertex] == 0) {
      for (const Vertex next : game_.moves.successors(vertex)) exits_[vertex] += depth_[next] == depth ? 1 : 0;
    }
    return --exits_[vertex] == 0;
  }

  const ParityGame& game_;
  Digraph predecessors_;
  ParitySolution solution_;
  std::vector<Depth> depth_;
  /// Successors in the subgame that are not attracted, or 0 if not yet counted.
  std::vector<std::uint32_t> exits_;
  /// Successors that the owner is not known to lose.
  std::vector<std::uint32_t> hopes_;
  std::vector<bool> solved_;
  std::vector<bool> attracted_;
};

/// The moves that remain in the region of `side` when it follows its strategy. Nothing if a play can leave the region.
std::optional<Digraph> plays_of(const ParityGame& game, const ParitySolution& solution, Side side) {
  Digraph plays;
  for (Vertex vertex = 0; vertex < game.moves.size(); ++vertex) {
    if (solution.winner[vertex] == side) {
      const std::size_t before = plays.targets.size();
      for (const Vertex next : game.moves.successors(vertex)) {
        if (game.owner[vertex] == side && next != solution.strategy[vertex]) continue;
        if (solution.winner[next] != side) return std::nullopt;
        plays.targets.push_back(next);
      }
      if (plays.targets.size() == before) return std::nullopt;
    }
    plays.end_vertex();
  }
  return plays;
}

}  // namespace

ParitySolution solve(const ParityGame& game) { return ZielonkaSolver(game).run(); }

bool verify(const ParityGame& game, const ParitySolution& solution) {
  return std::ranges::all_of(std::initializer_list<Side>{Side::any, Side::all}, [&](Side side) {
    const std::optional<Digraph> plays = plays_of(game, solution, side);
    return plays && !find_winning_cycle(*plays, game.priority, opponent(side));
  });
}

}  // namespace railcheck::logic::mu
