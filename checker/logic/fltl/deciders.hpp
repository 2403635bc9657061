#pragma once

#include <memory>

#include "checker/logic/decider.hpp"

/// The Deciders for FSP's own properties. Their arguments must outlive them.
namespace railcheck::logic::fltl {

/// The searches and terminal sets that the deciders of one model have in common.
struct SharedWork;
std::shared_ptr<SharedWork> share_work();

/// For one of `model.progress`, or `model.default_progress`.
std::unique_ptr<Decider> progress_decider(const ir::Model& model, const ir::Progress& progress,
                                          const CheckOptions& options, std::shared_ptr<SharedWork> work = share_work());

std::unique_ptr<Decider> assertion_decider(const ir::Model& model, const ir::Assertion& assertion,
                                           const CheckOptions& options,
                                           std::shared_ptr<SharedWork> work = share_work());

/// The system with the same faults, but in which the `violated` property processes only watch: where one would
/// lead to ERROR it stays where it is, and the run goes on.
ir::System disarm(const ir::System& system, const std::vector<ir::FaultId>& violated);

/// Says who goes to ERROR in the last step of `trace`, from where, and what a `property` process allows there.
std::string explain_fault(const ir::System& system, ir::FaultId fault, const eval::Trace& trace);

/// Call on the result of a fault that holds. If it is a `property` process whose pass says nothing about the model,
/// this sets `vacuous` and explains. `outcome` is the complete search that found no violation.
void mark_vacuous_property(const ir::System& system, ir::FaultId fault, const search::Outcome& outcome,
                           const search::Options& options, Result& result);

}  // namespace railcheck::logic::fltl
