#pragma once

#include <memory>

#include "checker/logic/decider.hpp"

namespace railcheck::logic::fltl {

/// Decides a property of whole runs. ERROR cuts runs short, so a pass does not count while ERROR is reachable: the
/// property is then decided again with the property processes disarmed.
class RunDecider : public Decider {
 public:
  /// With an `own` system, it does its own search on that one.
  RunDecider(const ir::System& shared, std::shared_ptr<const ir::System> own, const search::Options& options)
      : shared_(shared), own_(std::move(own)), options_(options) {}

  void request(search::Goals& goals) final;
  bool settled_by(const search::Graph& partial) final;
  void conclude(const search::Outcome& outcome, Result& result) final;

 protected:
  /// Starts afresh for a new search.
  virtual void ask(search::Goals& goals) = 0;
  virtual bool is_violated_in(const search::Graph& partial) = 0;
  /// Takes no notice of the runs that end in ERROR.
  virtual void decide(const ir::System& system, const search::Outcome& outcome, Result& result) = 0;
  /// The result is inconclusive so far: no run violates the property, but a process can reach ERROR.
  virtual void decide_at_error(const ir::System& /*system*/, const search::Outcome& /*outcome*/, Result& /*result*/) {}

 private:
  bool suffices(const search::Graph& partial);
  search::Outcome search_and_decide(const std::shared_ptr<const ir::System>& system, Result& result);
  void confirm_pass(const ir::System& system, const search::Outcome& outcome, Result& result);

  const ir::System& shared_;
  std::shared_ptr<const ir::System> own_;
  const search::Options& options_;
};

/// Such as "`a`, `b` or `c`", cut if it is long.
std::string list_actions(const ir::System& system, const std::vector<ir::ActionId>& actions, std::string_view last);

}  // namespace railcheck::logic::fltl
