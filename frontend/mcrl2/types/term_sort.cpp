#include "frontend/mcrl2/types/term_sort.hpp"

#include "frontend/mcrl2/types/records.hpp"
#include "frontend/mcrl2/types/symbols.hpp"

namespace railcheck::mcrl2 {

TermSort::TermSort(ir::Signature& signature, ir::Sort function)
    : function_(function), sort_(&signature.add_structure(function->name)) {
  sort_->domain = function->domain;
  sort_->element = function->element;
  sort_->constructors.push_back({"", {{"", function}}});
  std::vector<ir::Sort> parameters{sort_};
  parameters.insert(parameters.end(), function->domain.begin(), function->domain.end());
  application_ =
      &signature.add_function({function->name, fresh_parameters(parameters), function->element, nullptr, {}});
}

void TermSort::add_maker(const ir::Function& maker, const ir::Function& applied) {
  if (application_->body) return;
  constructor_of_[&maker] = static_cast<std::uint32_t>(sort_->constructors.size());
  ir::Constructor& constructor = sort_->constructors.emplace_back(ir::Constructor{maker.name, {}});
  for (const ir::Variable& parameter : maker.parameters) constructor.fields.push_back({"", parameter.sort});
  applied_.push_back(&applied);
}

void TermSort::complete() {
  if (application_->body) return;
  const ir::Expr value = ir::read_variable(application_->parameters[0]);
  ir::Expr body;
  for (std::uint32_t index = 0; index < sort_->constructors.size(); ++index) {
    ExprList operands;
    for (const ir::Field& field : sort_->constructors[index].fields) {
      operands.push_back(field_of(value, index, operands.size(), field.sort));
    }
    for (const ir::Variable& argument : std::span(application_->parameters).subspan(1)) {
      operands.push_back(ir::read_variable(argument));
    }
    body = index == 0 ? ir::make(ir::Op::apply, sort_->element, operands)
                      : ir::make(ir::Op::if_then_else, sort_->element,
                                 {made_by(value, index), ir::call(*applied_[index - 1], operands), body});
  }
  application_->body = body;
}

ir::Expr TermSort::term(const ir::Function& maker, ExprList arguments) const {
  const auto found = constructor_of_.find(&maker);
  return found == constructor_of_.end() ? nullptr : record_of(sort_, found->second, std::move(arguments));
}

ir::Expr TermSort::lambda(std::vector<ir::Variable> parameters, const ir::Expr& body, const source::Span& span) const {
  return record_of(sort_, 0, {ir::make_binder(ir::Op::lambda, function_, std::move(parameters), {body}, span)});
}

}  // namespace railcheck::mcrl2
