#include "frontend/mcrl2/process/call_stack.hpp"

#include "frontend/mcrl2/types/records.hpp"

namespace railcheck::mcrl2 {

CallStack::CallStack(const Process& start, ir::Signature& signature) {
  ir::SortInfo& frames = signature.add_structure("Continuation");
  for_each_reachable(start, [&](const Process& process) {
    if (process.kind != Process::Kind::sequence) return true;
    const Process& first = *process.operands[0];
    const Process& rest = *process.operands[1];
    if (first.single_step || !first.may_end || !constructor_of_.emplace(&rest, continuations_.size()).second)
      return true;
    continuations_.push_back(&rest);
    const source::Position position = rest.span.position();
    ir::Constructor& constructor = frames.constructors.emplace_back();
    constructor.name = rest.owner->name + "_" + std::to_string(position.line) + "_" + std::to_string(position.column);
    for (const ir::Variable* variable : rest.free) constructor.fields.push_back({variable->name, variable->sort});
    return true;
  });
  sort_ = signature.container(ir::SortKind::list, &frames);
}

ir::Expr CallStack::push(Thread& thread, ir::Expr stack) const {
  if (thread.empty()) return stack;
  if (!thread.front().process->may_end) stack = ir::constant(ir::empty_list, sort_);
  for (const Frame& frame : std::span(thread).first(thread.size() - 1)) {
    const ir::Expr record = record_of(sort_->element, constructor_of_.at(frame.process), frame.values);
    stack = ir::make(ir::Op::prepend, sort_, {record, stack});
  }
  thread.erase(thread.begin(), thread.end() - 1);
  return ir::fold_constants(stack);
}

std::vector<CallStack::Return> CallStack::pop(const ir::Expr& stack) const {
  const ir::Expr empty = ir::fold_constants(ir::make(ir::Op::is_empty_list, ir::bool_sort(), {stack}));
  std::vector<Return> returns;
  if (!ir::is_constant(empty, 0)) returns.push_back({empty, {}, ir::constant(ir::empty_list, sort_)});
  if (ir::is_constant(empty, 1)) return returns;
  const ir::Expr top = ir::make(ir::Op::head, sort_->element, {stack});
  for (std::uint32_t index = 0; index < continuations_.size(); ++index) {
    const ir::Expr on_top = ir::fold_constants(made_by(top, index));
    if (ir::is_constant(on_top, 0)) continue;
    Frame frame{continuations_[index], {}, {}};
    for (const ir::Variable* variable : frame.process->free) {
      frame.values.push_back(ir::fold_constants(field_of(top, index, frame.values.size(), variable->sort)));
    }
    returns.push_back(
        {ir::conjunction({ir::negation(empty), on_top}), {frame}, ir::make(ir::Op::tail, sort_, {stack})});
  }
  return returns;
}

}  // namespace railcheck::mcrl2
