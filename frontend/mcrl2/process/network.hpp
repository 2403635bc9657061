#pragma once

#include "frontend/mcrl2/process/thread.hpp"

namespace railcheck::mcrl2 {

inline constexpr std::size_t max_components = 10'000;

/// A sequential process that runs from the start.
struct Instance {
  Frame start;
  /// The process that it starts as, and with which values.
  std::string process;
  ExprList arguments;
  /// The process, with as many arguments as it takes to tell it from the others.
  std::string name;
};

/// The fixed frame of parallel compositions and operators around the instances.
struct Network {
  struct Node {
    /// A parallel composition or an operator. Null for an instance.
    const Process* process = nullptr;
    std::vector<Node> operands;
    std::size_t instance = 0;
  };

  Node root;
  std::vector<Instance> instances;
};

/// Unfolds `initial` for as long as its constant data decides which composition it is.
Network split_into_instances(const ProcessEquation& initial);

}  // namespace railcheck::mcrl2
