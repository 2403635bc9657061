#include "checker/search/sightings.hpp"

#include <algorithm>
#include <stdexcept>

#include "checker/eval/stepper.hpp"

namespace railcheck::search {
namespace {

void confirm(bool agreed) {
  if (!agreed) throw std::logic_error("the reference interpreter does not confirm a counterexample of the search");
}

}  // namespace

bool comes_before(const Waypoint& left, const Waypoint& right) {
  const int order = ir::compare(left.state.values, right.state.values);
  return order != 0 ? order < 0 : left.bit < right.bit;
}

Sightings::Sightings(const ir::System& system, const Goals& goals)
    : system_(&system), goals_(&goals), best_(monitor(goals.monitors.size())) {}

bool Sightings::all_found() const {
  return std::all_of(best_.begin() + (goals_->deadlock ? deadlock : first_fault), best_.end(),
                     [](const std::optional<Sighting>& best) { return best.has_value(); });
}

void Sightings::offer(std::size_t goal, Sighting sighting) {
  std::optional<Sighting>& best = best_[goal];
  if (!best || sighting.depth < best->depth || (sighting.depth == best->depth && comes_before(sighting.at, best->at))) {
    best = std::move(sighting);
  }
}

void Sightings::merge(const Sightings& other) {
  for (std::size_t goal = 0; goal < size(); ++goal) {
    if (other[goal] && wants(goal, other[goal]->depth)) offer(goal, *other[goal]);
  }
}

void Sightings::drop_after_failure() {
  for (std::size_t goal = deadlock; goal < monitor(0); ++goal) {
    if (best_[goal] && best_[goal]->depth >= best_[failure]->depth) best_[goal].reset();
  }
}

bool Sightings::inspect(const eval::Program& program, const Word* state, std::span<const Word> records,
                        const std::vector<std::uint32_t>& violated, std::uint64_t depth) {
  const auto note = [&](std::size_t goal) {
    if (wants(goal, depth)) offer(goal, {{program.layout->unpack(state)}, depth});
  };
  for (const std::uint32_t index : violated) note(invariant(index));
  for (std::size_t at = 0; at < records.size() && !goals_->faults.empty(); at += program.stride()) {
    if ((records[at] & program.layout->error_bit()) == 0) continue;
    const ir::FaultId fault = *system_->rules[program.rule_of(records[at + program.stride() - 1])].fault;
    for (std::size_t i = 0; i < goals_->faults.size(); ++i) {
      if (goals_->faults[i] == fault) note(first_fault + i);
    }
  }
  if (!records.empty() || !(goals_->graph || wants(deadlock, depth))) return false;
  if (!ir::is_constant(system_->finished, 0) && eval::holds(system_->finished, program.layout->unpack(state)))
    return true;
  note(deadlock);
  return false;
}

void Sightings::report(std::size_t goal, const std::vector<Waypoint>& path, MonitorSet& monitors,
                       Outcome& outcome) const {
  const source::StopShield shield;
  const ir::System& system = *system_;
  confirm(path.front().state == eval::initial_state(system));
  const eval::Stepper stepper(system);
  eval::Trace trace;
  for (std::size_t i = 1; i < path.size(); ++i) {
    confirm(stepper.extend(trace, [&](const eval::Step& step) {
      return step.target == path[i].state && monitors.leads(path[i - 1].bit, step.label, path[i].bit);
    }));
  }
  if (goal == failure) {
    outcome.failure = Failure{*best_[failure]->cause, std::move(trace)};
  } else if (goal == deadlock) {
    confirm(eval::is_deadlock(system, path.back().state));
    outcome.deadlock = std::move(trace);
  } else if (goal < invariant(0)) {
    const ir::FaultId fault = goals_->faults[goal - first_fault];
    confirm(stepper.extend(trace, [&](const eval::Step& step) { return system.rules[step.rule].fault == fault; }));
    outcome.faults[goal - first_fault] = std::move(trace);
  } else if (goal < monitor(0)) {
    confirm(!eval::holds(goals_->invariants[goal - invariant(0)], path.back().state));
    outcome.invariants[goal - invariant(0)] = std::move(trace);
  } else {
    outcome.monitors[goal - monitor(0)].violation = std::move(trace);
  }
}

Outcome empty_outcome(const ir::System& system, const Goals& goals) {
  Outcome outcome;
  outcome.faults.resize(goals.faults.size());
  outcome.invariants.resize(goals.invariants.size());
  for (const Monitor& monitor : goals.monitors)
    outcome.monitors.push_back({{}, std::vector<bool>(monitor.state_count)});
  outcome.fired.resize(system.rules.size());
  return outcome;
}

}  // namespace railcheck::search
