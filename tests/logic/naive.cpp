#include "tests/logic/naive.hpp"

#include <optional>

namespace railcheck::logic::testing::naive {
namespace {

bool carries_value(char name) { return name == 'c' || name == 'd'; }

std::string label_text(char name, const std::string& value) {
  return name == 't' ? "tau" : name + (carries_value(name) ? "(" + value + ")" : "");
}

std::string label_text(const Edge& edge) { return label_text(edge.name, std::to_string(edge.value)); }

States repeat(const Path& path, Valuation& valuation, States goal) {
  for (States before = 0; before != goal;) {
    before = goal;
    goal |= path.meaning(valuation, goal);
  }
  return goal;
}

Formula modality(bool diamond, const Path& runs, const Formula& body) {
  if (diamond)
    return {"<" + runs.text + ">" + body.text, [=](Valuation& v) { return runs.meaning(v, body.meaning(v)); }};
  return {"[" + runs.text + "]" + body.text,
          [=](Valuation& v) { return v.lts.all() & ~runs.meaning(v, v.lts.all() & ~body.meaning(v)); }};
}

Formula negation(const Formula& inner) {
  return {"!" + inner.text, [=](Valuation& v) { return v.lts.all() & ~inner.meaning(v); }};
}

Formula junction(bool either, const Formula& left, const Formula& right) {
  return {"(" + left.text + (either ? " || " : " && ") + right.text + ")", [=](Valuation& v) {
            const States states = left.meaning(v);
            return either ? states | right.meaning(v) : states & right.meaning(v);
          }};
}

}  // namespace

Edge Generator::edge(int from, int to) { return {from, "abtccd"[below(6)], below(constant_count), to}; }

Lts Generator::small_lts(int max_states) {
  Lts lts{1 + below(max_states), {}};
  for (int from = 0; from < lts.states; ++from) {
    for (int count = below(8) == 0 ? 0 : 1 + below(3); count > 0; --count)
      lts.edges.push_back(edge(from, below(lts.states)));
  }
  return lts;
}

Lts Generator::backward_lts() {
  Lts lts{40, {edge(1, 1)}};
  for (int state = 1; state < lts.states; ++state) {
    lts.edges.push_back({0, 'b', 0, state});
    if (state > 1) lts.edges.push_back({state, 'a', 0, state - 1});
    if (below(30) == 0) lts.edges.push_back(edge(state, below(lts.states)));
  }
  return lts;
}

Number Generator::number() {
  if (variables_.empty() || below(4) == 0) {
    const int value = below(constant_count);
    return {std::to_string(value), [=](Valuation&) { return value; }};
  }
  const std::string name = variables_[below(variables_.size())];
  return {name, [=](Valuation& valuation) { return valuation.data.at(name); }};
}

Condition Generator::condition() {
  const Number left = number();
  if (below(3) == 0) {
    const int bound = below(constant_count + 1);
    return {"val(" + left.text + " < " + std::to_string(bound) + ")",
            [=](Valuation& v) { return left.meaning(v) < bound; }};
  }
  Number right = number();
  while (right.text == left.text) right = number();
  const bool equal = below(2) == 0;
  return {"val(" + left.text + (equal ? " == " : " != ") + right.text + ")",
          [=](Valuation& v) { return (left.meaning(v) == right.meaning(v)) == equal; }};
}

Step Generator::step(int depth) {
  const int choice = below(depth > 0 ? 12 : 7);
  if (choice < 2) return {"true", [](Valuation&, const Edge&) { return true; }};
  if (choice < 7) {
    const char name = edge(0, 0).name;
    const Number value = number();
    return {label_text(name, value.text), [=](Valuation& v, const Edge& e) {
              return e.name == name && (!carries_value(name) || e.value == value.meaning(v));
            }};
  }
  if (choice == 7 && variables_.size() < max_variables) {
    const std::string name = variables_.emplace_back(new_name("m"));
    const Condition guard = condition();
    const Step body = step(depth - 1);
    variables_.pop_back();
    return {"(exists " + name + ": Nat . " + guard.text + " && " + body.text + ")", [=](Valuation& v, const Edge& e) {
              for (v.data[name] = 0; v.data[name] < value_count; ++v.data[name]) {
                if (guard.meaning(v) && body.meaning(v, e)) return true;
              }
              return false;
            }};
  }
  const Step left = step(depth - 1);
  if (choice < 10) return {"!" + left.text, [=](Valuation& v, const Edge& e) { return !left.meaning(v, e); }};
  const Step right = step(depth - 1);
  const bool both = choice == 10;
  return {"(" + left.text + (both ? " && " : " || ") + right.text + ")", [=](Valuation& v, const Edge& e) {
            return both ? left.meaning(v, e) && right.meaning(v, e) : left.meaning(v, e) || right.meaning(v, e);
          }};
}

Path Generator::path(int depth) {
  const int choice = below(depth > 0 ? 9 : 3);
  if (choice < 3) {
    const Step one = step(2);
    return {one.text, [=](Valuation& v, States goal) {
              States from = 0;
              for (const Edge& e : v.lts.edges) {
                if ((goal >> e.to & 1U) != 0 && one.meaning(v, e)) from |= States{1} << e.from;
              }
              return from;
            }};
  }
  const Path left = path(depth - 1);
  if (choice < 5) return {left.text + "*", [=](Valuation& v, States goal) { return repeat(left, v, goal); }};
  if (choice == 5)
    return {left.text + "+", [=](Valuation& v, States goal) { return left.meaning(v, repeat(left, v, goal)); }};
  const Path right = path(depth - 1);
  if (choice == 6) {
    return {"(" + left.text + " + " + right.text + ")",
            [=](Valuation& v, States goal) { return left.meaning(v, goal) | right.meaning(v, goal); }};
  }
  return {"(" + left.text + " . " + right.text + ")",
          [=](Valuation& v, States goal) { return left.meaning(v, right.meaning(v, goal)); }};
}

Formula Generator::call(const Fixpoint& target) {
  const Number argument = number();
  return {target.name + (target.has_parameter ? "(" + argument.text + ")" : ""),
          [=](Valuation& v) { return v.fixpoints.at(target.name)[target.has_parameter ? argument.meaning(v) : 0]; }};
}

Formula Generator::leaf(bool negated) {
  if (!fixpoints_.empty() && below(4) != 0) {
    const Fixpoint& target = fixpoints_[below(fixpoints_.size())];
    return target.negated != negated ? negation(call(target)) : call(target);
  }
  const bool value = below(2) == 0;
  const Condition test = !variables_.empty() && below(2) == 0
                             ? condition()
                             : Condition{value ? "true" : "false", [=](Valuation&) { return value; }};
  return {test.text, [=](Valuation& v) { return test.meaning(v) ? v.lts.all() : 0; }};
}

Formula Generator::quantifier(const std::function<Formula()>& make_body) {
  const bool all = below(2) == 0;
  const std::string name = variables_.emplace_back(new_name("n"));
  const Condition guard = below(2) == 0 ? condition() : Condition{"", [](Valuation&) { return true; }};
  const Formula body = make_body();
  variables_.pop_back();
  const std::string head = (all ? "(forall " : "(exists ") + name + ": Nat . ";
  return {head + (guard.text.empty() ? "" : guard.text + (all ? " => " : " && ")) + body.text + ")", [=](Valuation& v) {
            States states = all ? v.lts.all() : 0;
            for (v.data[name] = 0; v.data[name] < value_count; ++v.data[name]) {
              if (guard.meaning(v)) states = all ? states & body.meaning(v) : states | body.meaning(v);
            }
            return states;
          }};
}

Formula Generator::fixpoint(bool least, bool negated, const std::function<Formula()>& make_body) {
  const Fixpoint self =
      fixpoints_.emplace_back(Fixpoint{new_name("X"), variables_.size() < max_variables && below(4) == 0, negated});
  const Number first = number();
  const std::string parameter = new_name("p");
  if (self.has_parameter) variables_.push_back(parameter);
  const Formula body = make_body();
  if (self.has_parameter) variables_.pop_back();
  fixpoints_.pop_back();
  const std::string head = self.name + (self.has_parameter ? "(" + parameter + ": Nat = " + first.text + ")" : "");
  return {(least ? "(mu " : "(nu ") + head + " . " + body.text + ")", [=](Valuation& v) {
            std::vector<States> next(self.has_parameter ? value_count : 1, least ? 0 : v.lts.all());
            do {
              v.fixpoints[self.name] = next;
              for (std::size_t value = 0; value < next.size(); ++value) {
                v.data[parameter] = static_cast<int>(value);
                next[value] = body.meaning(v);
              }
            } while (next != v.fixpoints[self.name]);
            return next[self.has_parameter ? first.meaning(v) : 0];
          }};
}

Formula Generator::formula(int depth, bool negated) {
  if (depth == 0) return leaf(negated);
  const int choice = below(13);
  if (choice < 3) return fixpoint(below(2) == 0, negated, [&] { return formula(depth - 1, negated); });
  if (choice < 5 && variables_.size() < max_variables) return quantifier([&] { return formula(depth - 1, negated); });
  if (choice < 9) {
    const Path runs = path(2);
    const Formula body = formula(depth - 1, negated);
    return modality(below(2) == 0, runs, body);
  }
  const Formula left = formula(depth - 1, choice == 9 ? !negated : negated);
  if (choice == 9 && below(2) == 0) return negation(left);
  const Formula right = formula(below(depth), negated);
  if (choice > 9) return junction(choice == 10, left, right);
  return {"(" + left.text + " => " + right.text + ")",
          [=](Valuation& v) { return (v.lts.all() & ~left.meaning(v)) | right.meaning(v); }};
}

Formula Generator::alternation(int depth, bool least) {
  if (depth == 0) return steps_to_each_fixpoint();
  return fixpoint(least, false, [&] { return alternation(depth - 1, !least); });
}

Formula Generator::offers(int depth) {
  if (depth == 0) {
    const Path one = path(0);
    const Formula body = leaf(false);
    return modality(below(2) == 0, one, body);
  }
  if (below(3) == 0 && variables_.size() < max_variables) return quantifier([&] { return offers(depth - 1); });
  const Formula left = offers(depth - 1);
  const Formula right = offers(below(depth));
  return junction(below(2) == 0, left, right);
}

Formula Generator::about_offers() {
  const Formula question = quantifier([&] { return offers(1 + below(3)); });
  const Path runs = path(2);
  const bool some_run = below(2) == 0;
  if (below(2) == 0) return modality(some_run, runs, question);
  return fixpoint(below(2) == 0, false, [&] {
    const Formula onwards = modality(some_run, runs, call(fixpoints_.back()));
    return junction(below(2) == 0, question, onwards);
  });
}

Formula Generator::steps_to_each_fixpoint() {
  const bool mostly_any = below(2) == 0;
  const auto is_any = [&] { return mostly_any == (below(6) != 0); };
  std::optional<Formula> all;
  for (const Fixpoint& target : fixpoints_) {
    const Path runs = path(0);
    const Formula body = call(target);
    const Formula one = modality(is_any(), runs, body);
    all = all ? junction(is_any(), *all, one) : one;
  }
  return all.value();
}

std::string as_mcrl2(const Lts& lts) {
  std::string text = "act a, b; c, d: Nat;\nproc P(s: Nat) = delta";
  for (const Edge& edge : lts.edges) {
    text +=
        " + (s == " + std::to_string(edge.from) + ") -> " + label_text(edge) + " . P(" + std::to_string(edge.to) + ")";
  }
  return text + ";\ninit P(0);\n";
}

std::string as_aut(const Lts& lts) {
  std::string text = "des (0, " + std::to_string(lts.edges.size()) + ", " + std::to_string(lts.states) + ")\n";
  for (const Edge& edge : lts.edges) {
    text += "(" + std::to_string(edge.from) + ", \"" + label_text(edge) + "\", " + std::to_string(edge.to) + ")\n";
  }
  return text;
}

}  // namespace railcheck::logic::testing::naive
