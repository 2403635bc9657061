#include "frontend/mcrl2/process/process.hpp"

#include <algorithm>
#include <unordered_set>

#include "frontend/mcrl2/types/terms.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

bool ends_by_operands(const Process& process) {
  const auto ends = [](const Process* operand) { return operand->may_end; };
  switch (process.kind) {
    case Process::Kind::action:
      return true;
    case Process::Kind::call:
      return process.callee->body->may_end;
    case Process::Kind::delta:
    case Process::Kind::choice:
    case Process::Kind::condition:
      return std::any_of(process.operands.begin(), process.operands.end(), ends);
    default:
      return std::all_of(process.operands.begin(), process.operands.end(), ends);
  }
}

/// Finds a least fixed point. `mark_if_holds` looks only at operands and callee, and says whether it made a new mark.
void spread(std::deque<Process>& processes, const std::function<bool(Process&)>& mark_if_holds) {
  std::map<const Process*, std::vector<Process*>> users;
  std::deque<Process*> pending;
  // A process waits only once, so that one with many operands is not looked at again for each.
  std::unordered_set<const Process*> waiting;
  const auto enqueue = [&](Process* process) {
    if (waiting.insert(process).second) pending.push_back(process);
  };
  for (Process& process : processes) {
    enqueue(&process);
    for (const Process* operand : process.operands) users[operand].push_back(&process);
    if (process.callee) users[process.callee->body].push_back(&process);
  }
  while (!pending.empty()) {
    source::stop_point();
    Process* process = pending.front();
    pending.pop_front();
    waiting.erase(process);
    if (mark_if_holds(*process)) std::for_each(users[process].begin(), users[process].end(), enqueue);
  }
}

}  // namespace

void classify_processes(ProcessSpecification& specification) {
  spread(specification.processes, [](Process& process) {
    if (process.may_end) return false;
    process.may_end = ends_by_operands(process);
    return process.may_end;
  });

  std::unordered_set<const Process*> composing;
  const auto composes = [&](const Process* process) { return composing.contains(process); };
  spread(specification.processes, [&](Process& process) {
    using Kind = Process::Kind;
    const bool branches = process.kind == Kind::choice || process.kind == Kind::condition;
    const bool holds = process.kind == Kind::parallel || process.kind == Kind::action_operator ||
                       (process.callee && composes(process.callee->body)) ||
                       (branches && std::any_of(process.operands.begin(), process.operands.end(), composes));
    return holds && composing.insert(&process).second;
  });
  for (ProcessEquation& equation : specification.equations) equation.composes = composes(equation.body);
}

void for_each_reachable(const Process& start, const std::function<bool(const Process&)>& visit) {
  std::unordered_set<const ProcessEquation*> called;
  std::deque<const Process*> pending{&start};
  while (!pending.empty()) {
    const Process& process = *pending.front();
    pending.pop_front();
    if (!visit(process)) continue;
    pending.insert(pending.begin(), process.operands.begin(), process.operands.end());
    if (process.callee && called.insert(process.callee).second) pending.push_back(process.callee->body);
  }
}

std::string brief_text(const source::Span& span) {
  const std::string text = quoted(span);
  return text.substr(1, text.size() - 2);
}

}  // namespace railcheck::mcrl2
