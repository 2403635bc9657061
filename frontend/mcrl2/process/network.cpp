#include "frontend/mcrl2/process/network.hpp"

#include <algorithm>

#include "frontend/ir/print.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::mcrl2 {
namespace {

constexpr std::size_t longest_argument_in_name = 24;
constexpr std::size_t max_unfoldings = 10 * max_components;

/// `process` without the conditions and choices that constants decide. Null if it is certainly delta.
const Process* decided(const Process& process, const ir::Substitution& values) {
  if (process.kind == Process::Kind::delta) return nullptr;
  if (process.kind == Process::Kind::condition) {
    const ir::Expr condition = instantiate(process.data[0], values);
    if (ir::is_constant(condition, 1)) return decided(*process.operands[0], values);
    if (ir::is_constant(condition, 0))
      return process.operands.size() == 2 ? decided(*process.operands[1], values) : nullptr;
  }
  if (process.kind != Process::Kind::choice) return &process;
  const Process* only = nullptr;
  for (const Process* operand : process.operands) {
    const Process* alternative = decided(*operand, values);
    if (only && alternative) return &process;
    if (alternative) only = alternative;
  }
  return only;
}

bool is_composition(const Process& process) {
  return process.kind == Process::Kind::parallel || process.kind == Process::Kind::action_operator;
}

class Splitter {
 public:
  Network split(const ProcessEquation& initial) {
    const Process* body = initial.composes ? decided(*initial.body, {}) : nullptr;
    network_.root = node(body ? *body : *initial.body, {});
    return std::move(network_);
  }

 private:
  Network::Node node(const Process& process, const ir::Substitution& values) {
    source::stop_point();
    if (is_composition(process)) return composition(process, values);
    if (process.callee && process.callee->composes) return unfolded(process, values);
    if (process.kind == Process::Kind::condition || process.kind == Process::Kind::choice) {
      const Process* inner = decided(process, values);
      if (inner && (is_composition(*inner) || inner->callee)) return node(*inner, values);
    }
    return instance(process, values);
  }

  Network::Node unfolded(const Process& call, const ir::Substitution& values) {
    const ir::Substitution arguments = arguments_of(call, values);
    const Process* body = decided(*call.callee->body, arguments);
    if (!body || !(is_composition(*body) || body->callee)) return instance(call, values);
    if (++unfoldings_ > max_unfoldings || ++depth_ > max_components || source::stack_is_nearly_full())
      fail_endless(call);
    Network::Node result = node(*body, arguments);
    --depth_;
    return result;
  }

  [[noreturn]] static void fail_endless(const Process& call) {
    throw source::InputError("unguarded-recursion", call.span,
                             "`" + brief_text(call.span) +
                                 "` keeps starting processes without doing an action first; the limit is " +
                                 std::to_string(max_components) + " processes");
  }

  Network::Node composition(const Process& process, const ir::Substitution& values) {
    Network::Node result{&process, {}};
    for (const Process* operand : process.operands) {
      Network::Node inner = node(*operand, values);
      if (!process.action_operator && inner.process && !inner.process->action_operator) {
        std::move(inner.operands.begin(), inner.operands.end(), std::back_inserter(result.operands));
      } else {
        result.operands.push_back(std::move(inner));
      }
    }
    return result;
  }

  Network::Node instance(const Process& process, const ir::Substitution& values) {
    if (network_.instances.size() == max_components) {
      throw source::InputError("expansion-limit", process.span,
                               "this goes past the limit of " + std::to_string(max_components) + " parallel processes");
    }
    const Process* first = &process;
    while (first->kind == Process::Kind::sequence) first = first->operands[0];
    Instance& added = network_.instances.emplace_back();
    added.start = make_frame(process, values);
    added.process = first->callee ? first->callee->name : process.owner->name;
    if (first->callee) {
      for (const ir::Expr& argument : first->data) added.arguments.push_back(instantiate(argument, values));
    }
    return {nullptr, {}, network_.instances.size() - 1};
  }

  Network network_;
  std::size_t unfoldings_ = 0;
  std::size_t depth_ = 0;
};

std::string name_with_arguments(const Instance& instance, std::size_t count) {
  std::string arguments;
  for (const ir::Expr& argument : std::span(instance.arguments).first(std::min(count, instance.arguments.size()))) {
    const std::string text = argument->op == ir::Op::constant ? ir::to_string(argument->value, argument->sort) : "...";
    arguments += (arguments.empty() ? "" : ", ") + (text.size() > longest_argument_in_name ? "..." : text);
  }
  return arguments.empty() ? instance.process : instance.process + "(" + arguments + ")";
}

/// Uses the fewest leading arguments that tell them apart, or else numbers them.
void name_instances(const std::vector<Instance*>& instances) {
  std::size_t most = 0;
  for (const Instance* instance : instances) most = std::max(most, instance->arguments.size());
  for (std::size_t count = 0; count <= most; ++count) {
    std::set<std::string> names;
    for (Instance* instance : instances) names.insert(instance->name = name_with_arguments(*instance, count));
    if (names.size() == instances.size()) return;
  }
  for (std::size_t i = 0; i < instances.size(); ++i)
    instances[i]->name = instances[i]->process + "#" + std::to_string(i + 1);
}

}  // namespace

Network split_into_instances(const ProcessEquation& initial) {
  Network network = Splitter().split(initial);
  std::map<std::string, std::vector<Instance*>> by_process;
  for (Instance& instance : network.instances) by_process[instance.process].push_back(&instance);
  for (const auto& named : by_process) name_instances(named.second);
  return network;
}

}  // namespace railcheck::mcrl2
