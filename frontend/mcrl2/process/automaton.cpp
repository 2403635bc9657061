#include "frontend/mcrl2/process/automaton.hpp"

#include <algorithm>

#include "frontend/mcrl2/process/call_stack.hpp"

namespace railcheck::mcrl2 {
namespace {

/// With more places than this that differ in what follows a call, a stack is the smaller description.
constexpr std::size_t max_places_in_calls = 20'000;
/// How often a parallel composition may be under way inside itself.
constexpr std::ptrdiff_t max_self_nesting = 4;

/// Thrown when what remains to be done after calls does not fit in the places.
struct NeedsStack {};

/// A thread taken apart into its form, which is the same for all states of a place, and its data.
class ThreadShape {
 public:
  ThreadShape(const Thread& thread, const ir::Expr& stack) {
    if (stack) {
      variables.push_back({0, stack->sort, "call stack"});
      values.push_back(stack);
    }
    read(thread);
  }

  std::vector<std::uintptr_t> key;
  std::vector<ir::Variable> variables;
  ExprList values;
  /// For each value of each frame, in order: its index in `values`.
  std::vector<std::size_t> uses;

 private:
  void read(const Thread& thread) {
    key.push_back(thread.size());
    for (const Frame& frame : thread) {
      key.push_back(reinterpret_cast<std::uintptr_t>(frame.process));
      key.push_back(frame.branches.size());
      for (std::size_t i = 0; i < frame.values.size(); ++i) read(*frame.process->free[i], frame.values[i]);
      for (const Thread& branch : frame.branches) read(branch);
    }
  }

  /// Frames of one call of a process share its variables.
  void read(const ir::Variable& variable, const ir::Expr& value) {
    const auto [known, is_new] = indices_.emplace(std::pair(variable.id, value.get()), values.size());
    if (is_new) {
      variables.push_back(variable);
      values.push_back(value);
    }
    key.push_back(known->second);
    uses.push_back(known->second);
  }

  std::map<std::pair<std::uint32_t, const ir::ExprNode*>, std::size_t> indices_;
};

void refill(Thread& thread, const ExprList& values, const std::vector<std::size_t>& uses, std::size_t& next_use) {
  for (Frame& frame : thread) {
    for (ir::Expr& value : frame.values) value = values[uses[next_use++]];
    for (Thread& branch : frame.branches) refill(branch, values, uses, next_use);
  }
}

const Process* repeated_frame(const Thread& thread) {
  std::set<const Process*> seen;
  for (const Frame& frame : thread) {
    if (!seen.insert(frame.process).second) return frame.process;
  }
  return nullptr;
}

void check_bounded_branches(const Thread& thread, std::vector<const Process*> around) {
  if (thread.empty() || thread.back().branches.empty()) return;
  const Process* composition = thread.back().process;
  around.push_back(composition);
  if (std::count(around.begin(), around.end(), composition) > max_self_nesting) {
    throw source::InputError("unsupported", composition->span,
                             "recursion leads back into this while it is still running, so processes pile up without "
                             "end; keep `||`, `allow`, `hide` and the like outside recursion");
  }
  for (const Thread& branch : thread.back().branches) {
    if (const Process* repeated = repeated_frame(branch)) {
      throw source::InputError("unsupported", repeated->span,
                               "recursion that returns here is not supported inside a parallel composition that starts "
                               "after an action; start the composition in `init`");
    }
    check_bounded_branches(branch, around);
  }
}

class PlaceExplorer {
 public:
  PlaceExplorer(const Composer& composer, const Filter& filter, const CallStack* stack)
      : composer_(composer), filter_(filter), stack_(stack) {}

  Automaton explore(const Frame& start) {
    automaton_.start = arrive({start}, stack_ ? ir::constant(ir::empty_list, stack_->sort()) : nullptr);
    // Earliest first, so that a place's constants have mostly settled before the places after it are expanded.
    while (!pending_.empty()) expand(pending_.extract(pending_.begin()).value());
    return std::move(automaton_);
  }

 private:
  struct Form {
    Thread thread;
    std::vector<std::size_t> uses;
  };

  void expand(std::size_t index) {
    const ExprList values = current_values(automaton_.places[index]);
    Thread thread = forms_[index].thread;
    std::size_t next_use = 0;
    refill(thread, values, forms_[index].uses, next_use);
    Steps steps = steps_of(thread, composer_, filter_);
    std::vector<Edge> edges;
    for (Step& step : steps.possible) add_edges(std::move(step), stack_ ? values.front() : nullptr, edges);
    Place& place = automaton_.places[index];
    edge_count_ += edges.size() - place.edges.size();
    if (place.next) check_move_count(edge_count_, place.next->span);
    place.edges = std::move(edges);
    place.closed = std::move(steps.closed);
  }

  static ExprList current_values(const Place& place) {
    ExprList values = read_variables(place.variables);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (place.constants[i]) values[i] = ir::constant(*place.constants[i], values[i]->sort);
    }
    return values;
  }

  void add_edges(Step step, const ir::Expr& stack, std::vector<Edge>& edges) {
    if (!stack_ || !step.next.empty()) {
      edges.push_back({std::move(step.move), std::move(step.origin), arrive(std::move(step.next), stack)});
      return;
    }
    for (CallStack::Return& back : stack_->pop(stack)) {
      edges.push_back({step.move, step.origin, arrive(std::move(back.thread), ir::fold_constants(back.stack))});
      edges.back().move.guard.push_back(back.guard);
    }
  }

  Arrival arrive(Thread thread, ir::Expr stack) {
    settle(thread);
    check_bounded_branches(thread, {});
    Arrival arrival;
    arrival.watched = watched_in(thread);
    if (stack_) stack = stack_->push(thread, stack);
    if (thread.size() > 1 && (repeated_frame(thread) || places_in_calls_ > max_places_in_calls)) throw NeedsStack{};

    ThreadShape shape(thread, stack);
    const auto [known, is_new] = place_of_.emplace(std::move(shape.key), automaton_.places.size());
    arrival.place = known->second;
    if (is_new) add_place(std::move(thread), shape);
    arrival.values = std::move(shape.values);
    widen(arrival);
    return arrival;
  }

  void add_place(Thread thread, ThreadShape& shape) {
    pending_.insert(automaton_.places.size());
    Place& place = automaton_.places.emplace_back();
    place.next = thread.empty() ? nullptr : thread.back().process;
    if (place.next && automaton_.places.size() > max_places) {
      throw source::InputError(
          "expansion-limit", place.next->span,
          "this process has more than " + std::to_string(max_places) +
              " control states; start parallel processes in `init`, where they are not multiplied out");
    }
    for (std::size_t i = 0; i < shape.variables.size(); ++i) {
      place.variables.push_back(ir::fresh_variable(shape.variables[i].name, shape.variables[i].sort));
      place.constants.emplace_back(shape.values[i]->value);
    }
    if (thread.size() > 1) ++places_in_calls_;
    forms_.push_back({std::move(thread), std::move(shape.uses)});
  }

  void widen(const Arrival& arrival) {
    Place& place = automaton_.places[arrival.place];
    for (std::size_t i = 0; i < arrival.values.size(); ++i) {
      if (place.constants[i] && !ir::is_constant(arrival.values[i], *place.constants[i])) {
        place.constants[i].reset();
        pending_.insert(arrival.place);
      }
    }
  }

  /// An inner call's parameter hides that of its caller.
  std::map<std::size_t, ir::Expr> watched_in(const Thread& thread) {
    std::map<std::size_t, ir::Expr> watched;
    for (const Frame& frame : thread) {
      const ProcessEquation& owner = *frame.process->owner;
      if (frame.branches.empty() && !owner.observed.empty()) {
        const ir::Substitution values = values_in(frame);
        for (const ir::Variable* parameter : owner.observed)
          watched[watch_of(*parameter, owner)] = values.variables.at(parameter->id);
      }
      std::map<std::size_t, ir::Expr> in_branches;
      for (const Thread& branch : frame.branches) {
        for (const auto& [watch, value] : watched_in(branch)) {
          if (in_branches.emplace(watch, value).first->second != value) automaton_.watches[watch].ambiguous = true;
          watched[watch] = value;
        }
      }
    }
    return watched;
  }

  std::size_t watch_of(const ir::Variable& parameter, const ProcessEquation& owner) {
    const auto [known, is_new] =
        watch_of_.emplace(std::pair(parameter.name, parameter.sort), automaton_.watches.size());
    if (is_new) automaton_.watches.push_back({parameter.name, parameter.sort, {}});
    automaton_.watches[known->second].processes.insert(owner.name);
    return known->second;
  }

  const Composer& composer_;
  const Filter& filter_;
  const CallStack* stack_;
  Automaton automaton_;
  std::vector<Form> forms_;
  std::map<std::vector<std::uintptr_t>, std::size_t> place_of_;
  std::map<std::pair<std::string, ir::Sort>, std::size_t> watch_of_;
  std::set<std::size_t> pending_;
  std::size_t places_in_calls_ = 0;
  std::size_t edge_count_ = 0;
};

}  // namespace

Automaton build_automaton(const Frame& start, const Composer& composer, const Filter& filter) {
  try {
    return PlaceExplorer(composer, filter, nullptr).explore(start);
  } catch (const NeedsStack&) {
    const CallStack stack(*start.process, *composer.symbols.signature);
    return PlaceExplorer(composer, filter, &stack).explore(start);
  }
}

}  // namespace railcheck::mcrl2
