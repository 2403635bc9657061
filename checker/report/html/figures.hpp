#pragma once

#include <memory>

#include "checker/report/report.hpp"
#include "checker/report/station.hpp"
#include "checker/search/options.hpp"
#include "frontend/ir/model.hpp"

/// What only the HTML page shows of a run.
namespace railcheck::report {

/// The search that finds state graphs and coverage visits no more states than this.
inline constexpr std::uint64_t max_surveyed_states = 50'000;
/// A larger graph is no longer readable.
inline constexpr std::size_t max_drawn_states = 80;
inline constexpr std::size_t max_drawn_edges = 320;

/// The states of a whole model, or those that one component passes through in it. Node 0 is the initial one.
struct StateGraph {
  enum class Ending { none, deadlock, finished, error };
  struct Node {
    /// One for each component of a whole model, and none in ERROR.
    std::vector<ComponentState> states;
    Ending ending = Ending::none;
  };
  /// All the transitions from one node to another.
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    std::vector<std::string> actions;
  };

  std::string name;
  /// None for a whole model.
  std::optional<std::size_t> component;
  /// States that differ only in their data are one node, which has no variables.
  bool locations_only = false;
  /// Otherwise the model has more than `max_surveyed_states`, and there may be further nodes and edges.
  bool complete = true;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
};

struct Figures {
  std::vector<StateGraph> graphs;
  /// The names of the graphs that are too large to draw.
  std::vector<std::string> undrawn;
  std::optional<Coverage> coverage;
  std::optional<CheckedStation> station;
};

/// Surveys the model in a short search of its own. A limit or an interrupt leaves the figures empty.
std::shared_ptr<const Figures> figures_of(const ir::Model& model, const search::Options& limits);

struct Compared;
/// The graphs of both sides.
std::shared_ptr<const Figures> figures_of(const Compared& compared, const search::Options& limits);

/// The node at the start of the trace and after each step, where the graph has it.
std::vector<std::optional<std::size_t>> path_through(const StateGraph& graph, const Trace& trace);

}  // namespace railcheck::report
