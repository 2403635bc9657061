#pragma once

#include <memory>
#include <vector>

#include "checker/logic/check.hpp"

namespace railcheck::logic {

/// Decides one property from the exploration that all properties share.
class Decider {
 public:
  virtual ~Decider() = default;

  /// Adds what it needs to the goals.
  virtual void request(search::Goals& goals) = 0;
  /// Whether this part of the graph is enough for a verdict. One that asked for no graph keeps the default.
  virtual bool settled_by(const search::Graph& /*partial*/) { return true; }
  /// `result` comes with its kind, name and span, and is inconclusive. It stays so if this throws source::Stopped.
  virtual void conclude(const search::Outcome& outcome, Result& result) = 0;
};

}  // namespace railcheck::logic
