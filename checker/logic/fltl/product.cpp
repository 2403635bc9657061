#include "checker/logic/fltl/product.hpp"

#include <array>
#include <iterator>
#include <set>
#include <unordered_map>
#include <utility>

#include "checker/logic/fltl/cycles.hpp"

namespace railcheck::logic::fltl {
namespace {

using Automaton = ir::ViolationAutomaton;

constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();
/// The search for components numbers vertices upwards and components downwards in the same 32 bits.
constexpr std::size_t max_product_size = no_vertex / 2;

/// The reachable pairs of a system state and an automaton state, numbered breadth first. Arcs are not stored.
class Product {
 public:
  Product(const search::Graph& graph, Automaton& automaton, bool repeats_at_end)
      : lts_(graph.lts),
        automaton_(automaton),
        repeats_at_end_(repeats_at_end),
        newest_(lts_.state_count(), no_vertex) {
    for (const ir::Label& label : lts_.labels) letters_.push_back(letter_of(automaton, label));
    if (repeats_at_end) {
      stuck_.resize(lts_.state_count());
      for (ir::StateId state = 0; state < graph.expanded; ++state) {
        stuck_[state] = lts_.first_edge[state] == lts_.first_edge[state + 1] && state != lts_.error_state;
      }
    }
  }

  /// Numbers the vertices, and stops at the first bad prefix.
  std::optional<Lasso> explore() {
    vertex_of(0, Automaton::initial, 0);
    for (Vertex vertex = 0; vertex < pairs_.size(); ++vertex) {
      source::stop_point();
      Arc arc;
      for (Cursor cursor = first(vertex); next(vertex, cursor, arc);) {
        if (automaton_.is_violated(pairs_[arc.target].control)) {
          return Lasso{stem_to(arc.target), {}, arc.edge != no_edge};
        }
      }
    }
    return std::nullopt;
  }

  std::size_t size() const { return pairs_.size(); }
  ir::StateId state(Vertex vertex) const { return pairs_[vertex].state; }
  Cursor first(Vertex vertex) const { return {is_stuck(state(vertex)) ? no_edge : lts_.first_edge[state(vertex)], 0}; }

  bool next(Vertex vertex, Cursor& cursor, Arc& arc) {
    if (cursor.edge == no_edge) return follow(vertex, no_edge, cursor.move++, arc);
    for (const ir::EdgeId end = lts_.first_edge[state(vertex) + 1]; cursor.edge < end; cursor = {cursor.edge + 1, 0}) {
      if (follow(vertex, cursor.edge, cursor.move++, arc)) return true;
    }
    return false;
  }

  /// The arc for one of the automaton's moves on an edge, if it has that many.
  bool follow(Vertex vertex, ir::EdgeId edge, std::uint32_t move, Arc& arc) {
    const ir::StateId target = edge == no_edge ? state(vertex) : lts_.edge_target[edge];
    const Automaton::Letter letter = edge == no_edge ? Automaton::repeat_letter : letters_[lts_.edge_label[edge]];
    const auto moves = automaton_.moves(pairs_[vertex].control, letter, is_stuck(target));
    if (move >= moves.size()) return false;
    arc = {vertex_of(target, moves[move].target, vertex), edge, moves[move].postponed};
    return true;
  }

  /// Calls `visit` with each edge of a state until it returns false.
  template <typename Visit>
  bool all_edges(ir::StateId from, const Visit& visit) const {
    if (is_stuck(from)) return visit(no_edge);
    for (ir::EdgeId edge = lts_.first_edge[from]; edge < lts_.first_edge[from + 1]; ++edge) {
      if (!visit(edge)) return false;
    }
    return true;
  }

  std::vector<ir::EdgeId> stem_to(Vertex vertex) {
    std::vector<ir::EdgeId> stem;
    for (; vertex != 0; vertex = pairs_[vertex].parent) {
      const Vertex parent = pairs_[vertex].parent;
      Cursor cursor = first(parent);
      Arc arc;
      while (next(parent, cursor, arc) && arc.target != vertex) continue;
      if (arc.edge != no_edge) stem.push_back(arc.edge);
    }
    std::reverse(stem.begin(), stem.end());
    return stem;
  }

 private:
  struct Pair {
    ir::StateId state;
    Automaton::State control;
    Vertex parent;
    /// The one before it with the same state.
    Vertex older;
  };

  bool is_stuck(ir::StateId state) const { return repeats_at_end_ && stuck_[state]; }

  /// Most states pair with few automaton states, so a short list for each is smaller and faster than a hash table.
  Vertex vertex_of(ir::StateId state, Automaton::State control, Vertex parent) {
    constexpr std::size_t longest_list = 8;
    std::size_t length = 0;
    for (Vertex vertex = newest_[state]; vertex != no_vertex; vertex = pairs_[vertex].older, ++length) {
      if (pairs_[vertex].control == control) return vertex;
    }
    const auto fresh = static_cast<Vertex>(pairs_.size());
    if (fresh == max_product_size) throw source::Stopped(source::StopReason::max_states);
    if (length < longest_list) {
      pairs_.push_back({state, control, parent, std::exchange(newest_[state], fresh)});
      return fresh;
    }
    const auto [entry, is_new] = overflow_.try_emplace(std::uint64_t{state} << 32U | control, fresh);
    if (is_new) pairs_.push_back({state, control, parent, no_vertex});
    return entry->second;
  }

  const ir::Lts& lts_;
  Automaton& automaton_;
  bool repeats_at_end_;
  std::vector<Automaton::Letter> letters_;
  std::vector<bool> stuck_;
  std::vector<Pair> pairs_;
  std::vector<Vertex> newest_;
  std::unordered_map<std::uint64_t, Vertex> overflow_;
};

void keep_common(std::optional<Automaton::Terms>& common, const Automaton::Terms& postponed) {
  if (!common) common = postponed;
  std::erase_if(*common, [&](auto term) { return !std::binary_search(postponed.begin(), postponed.end(), term); });
}

class CycleFinder {
 public:
  CycleFinder(Product& product, bool fair_choice) : product_(product), fair_choice_(fair_choice) {}

  std::optional<Lasso> run() {
    Vertex nearest = no_vertex;
    followed_alone_.resize(fair_choice_ ? product_.size() : 0);
    for_each_component(product_, component_, [&](std::span<const Vertex> members) {
      const Vertex entry = *std::min_element(members.begin(), members.end());
      if (entry < nearest && is_accepting(members) && (!fair_choice_ || follows_every_choice(members))) nearest = entry;
    });
    if (nearest == no_vertex) return std::nullopt;
    return Lasso{product_.stem_to(nearest), accepting_loop(nearest)};
  }

 private:
  /// Whether it has a cycle, and no eventuality that all its arcs put off.
  bool is_accepting(std::span<const Vertex> members) {
    std::optional<Automaton::Terms> always_postponed;
    for (const Vertex vertex : members) {
      source::stop_point();
      Arc arc;
      for (Cursor cursor = product_.first(vertex); product_.next(vertex, cursor, arc);) {
        if (component_[arc.target] != component_[vertex]) continue;
        keep_common(always_postponed, *arc.postponed);
        if (always_postponed->empty()) return true;
      }
    }
    return false;
  }

  /// Whether the automaton can stay in the component along every path of the system. Then, and only then, do random
  /// choices lead to an accepted run in it with a positive probability: Courcoubetis and Yannakakis, "The complexity of
  /// probabilistic verification". This is their subset construction.
  bool follows_every_choice(std::span<const Vertex> members) {
    const std::uint32_t number = component_[members[0]];
    std::set<std::vector<Vertex>> followed;
    std::vector<Vertex> singles;
    std::vector<const std::vector<Vertex>*> subsets;
    std::vector<Vertex> after;
    const auto schedule = [&] {
      std::sort(after.begin(), after.end());
      after.erase(std::unique(after.begin(), after.end()), after.end());
      // A subset can follow whatever one of its members can.
      if (std::any_of(after.begin(), after.end(), [&](Vertex vertex) { return followed_alone_[vertex]; })) return;
      if (after.size() == 1) {
        followed_alone_[after[0]] = true;
        singles.push_back(after[0]);
      } else if (const auto [entry, is_new] = followed.insert(after); is_new) {
        subsets.push_back(&*entry);
      }
    };
    const auto follows = [&](std::span<const Vertex> subset) {
      source::stop_point();
      return product_.all_edges(product_.state(subset[0]), [&](ir::EdgeId edge) {
        after.clear();
        for (const Vertex vertex : subset) {
          Arc arc;
          for (std::uint32_t move = 0; product_.follow(vertex, edge, move, arc); ++move) {
            if (component_[arc.target] == number) after.push_back(arc.target);
          }
        }
        if (!after.empty()) schedule();
        return !after.empty();
      });
    };
    std::copy_if(members.begin(), members.end(), std::back_inserter(after),
                 [&](Vertex vertex) { return product_.state(vertex) == product_.state(members[0]); });
    schedule();
    for (std::size_t single = 0, subset = 0; single < singles.size() || subset < subsets.size();) {
      const bool is_single = single < singles.size();
      const std::array<Vertex, 1> alone{is_single ? singles[single++] : no_vertex};
      if (!(is_single ? follows(alone) : follows(*subsets[subset++]))) return false;
    }
    return true;
  }

  std::vector<ir::EdgeId> accepting_loop(Vertex entry) {
    std::vector<Arc> path;
    const auto returns = [&](const Arc& arc) { return arc.target == entry; };
    append_path(product_, component_, entry, returns, path);
    for (bool is_first = true;; is_first = false) {
      std::optional<Automaton::Terms> open;
      for (const Arc& arc : path) keep_common(open, *arc.postponed);
      if (open->empty()) return close_loop(product_, component_, entry, std::move(path));
      if (is_first) path.clear();
      const auto fulfils = [&](const Arc& arc) {
        return !std::binary_search(arc.postponed->begin(), arc.postponed->end(), open->front());
      };
      append_path(product_, component_, path.empty() ? entry : path.back().target, fulfils, path);
    }
  }

  Product& product_;
  bool fair_choice_;
  std::vector<std::uint32_t> component_;
  std::vector<bool> followed_alone_;
};

}  // namespace

Automaton::Letter letter_of(const Automaton& automaton, const ir::Label& label) {
  return label.empty() ? Automaton::other_letter : automaton.letter(label[0].id);
}

std::optional<Lasso> find_violation(const search::Graph& graph, Automaton& automaton, bool fair_choice) {
  if (graph.lts.state_count() == 0) return std::nullopt;
  Product product(graph, automaton, fair_choice && !automaton.is_safety());
  if (std::optional<Lasso> prefix = product.explore()) return prefix;
  if (automaton.is_safety()) return std::nullopt;
  return CycleFinder(product, fair_choice).run();
}

}  // namespace railcheck::logic::fltl
