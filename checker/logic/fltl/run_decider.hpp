#pragma once

#include <map>
#include <memory>

#include "checker/logic/decider.hpp"
#include "checker/logic/fltl/terminal_sets.hpp"

namespace railcheck::logic::fltl {

struct SharedWork {
  /// Each is found at most once, when first needed.
  struct OfSystem {
    std::shared_ptr<const ir::System> disarmed;
    std::shared_ptr<const search::Outcome> whole_graph;
    std::optional<TerminalSets> terminal_sets;
  };

  std::map<const ir::System*, OfSystem> systems;
};

/// Decides a property of whole runs. ERROR cuts runs short, so a pass does not count while ERROR is reachable: the
/// property is then decided again with the property processes disarmed.
class RunDecider : public Decider {
 public:
  /// With an `own` system, it does its own search on that one.
  RunDecider(const ir::System& shared, std::shared_ptr<const ir::System> own, const search::Options& options,
             std::shared_ptr<SharedWork> work)
      : shared_(shared), own_(std::move(own)), options_(options), work_(std::move(work)), searched_(&shared) {}

  void request(search::Goals& goals) final;
  bool settled_by(const search::Graph& partial) final;
  void conclude(const search::Outcome& outcome, Result& result) final;

 protected:
  /// Of the system that is being searched.
  SharedWork::OfSystem& work() { return work_->systems[searched_]; }

  /// Starts afresh for a new search.
  virtual void ask(search::Goals& goals) = 0;
  virtual bool is_violated_in(const search::Graph& partial) = 0;
  /// Takes no notice of the runs that end in ERROR.
  virtual void decide(const ir::System& system, const search::Outcome& outcome, Result& result) = 0;
  /// The result is inconclusive so far: no run violates the property, but a process can reach ERROR.
  virtual void decide_at_error(const ir::System& /*system*/, const search::Outcome& /*outcome*/, Result& /*result*/) {}

 private:
  bool suffices(const search::Graph& partial);
  std::shared_ptr<const search::Outcome> search_and_decide(const std::shared_ptr<const ir::System>& system,
                                                           Result& result);
  void confirm_pass(const ir::System& system, const search::Outcome& outcome, Result& result);

  const ir::System& shared_;
  std::shared_ptr<const ir::System> own_;
  const search::Options& options_;
  std::shared_ptr<SharedWork> work_;
  const ir::System* searched_;
};

/// Such as "`a`, `b` or `c`", cut if it is long.
std::string list_actions(const ir::System& system, const std::vector<ir::ActionId>& actions, std::string_view last);

}  // namespace railcheck::logic::fltl
