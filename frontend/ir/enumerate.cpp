// Solves conditions by narrowing (Antoy, Echahed and Hanus, "A Needed Narrowing Strategy"): evaluate with the variables
// unknown, split the unknown that blocks the evaluation, and drop each part on which the condition is already settled.

#include "frontend/ir/enumerate.hpp"

#include <algorithm>
#include <limits>

#include "frontend/ir/undefined.hpp"
#include "frontend/ir/unknown.hpp"
#include "frontend/source/stack.hpp"
#include "frontend/source/stop.hpp"

namespace railcheck::ir {
namespace {

/// With no more values than this, trying each costs less than reasoning about them.
constexpr Value few_values = 32;
// How far to go on when nothing suggests that the condition bounds a number, a list or a recursive structure.
constexpr Value blind_number_reach = Value{1} << 14U;
constexpr Value blind_list_reach = 12;
constexpr std::size_t few_endless_splits = 12;
constexpr std::size_t max_open_choices = 2'000;
constexpr unsigned choice_bits = 16;

/// What all the searches of this thread may still spend, and how many of them have given up.
thread_local std::uint64_t shared_probes = std::numeric_limits<std::uint64_t>::max();
thread_local std::uint64_t searches_given_up = 0;

/// During its life, searches are paid for from `budget`.
class SharedBudget {
 public:
  explicit SharedBudget(std::uint64_t& budget)
      : budget_(budget), granted_(std::min(budget, shared_probes)), withheld_(shared_probes - granted_) {
    shared_probes = granted_;
  }
  ~SharedBudget() {
    budget_ -= granted_ - shared_probes;
    shared_probes += withheld_;
  }
  SharedBudget(const SharedBudget&) = delete;
  SharedBudget& operator=(const SharedBudget&) = delete;

 private:
  std::uint64_t& budget_;
  std::uint64_t granted_;
  std::uint64_t withheld_;
};

class Narrowing {
 public:
  Narrowing(Evaluator& evaluator, std::span<const Variable> variables, const Expr& condition, Value wanted,
            bool needs_values, const SolutionVisitor& visit, std::uint64_t max_probes)
      : evaluator_(evaluator),
        variables_(variables),
        condition_(condition),
        wanted_(wanted),
        needs_values_(needs_values),
        visit_(visit),
        probes_left_(max_probes),
        first_id_(evaluator.open_searches++ << choice_bits) {
    for (const Variable& variable : variables) add_choice(variable.sort);
  }
  ~Narrowing() { --evaluator_.open_searches; }
  Narrowing(const Narrowing&) = delete;
  Narrowing& operator=(const Narrowing&) = delete;

  Enumerated run() {
    source::stop_point();
    if (probes_left_ == 0 || shared_probes == 0 || choices_.size() > max_open_choices ||
        source::stack_is_nearly_full()) {
      return Enumerated::unbounded;
    }
    --probes_left_;
    --shared_probes;
    const auto open = first_open_choice();
    if (open && is_last_open(*open) && has_few_values(choices_[*open])) return split(*open, {});
    const Evaluator::Scope scope(evaluator_);
    for (std::size_t i = 0; i < variables_.size(); ++i) evaluator_.bind(variables_[i].id, value_of(i));
    const Value result = evaluate_condition();
    if (result == 1 - wanted_ || was_tried_whole()) return Enumerated::all;
    if (is_unknown(result) && box_of(result).tag >= first_id_) {
      return split(box_of(result).tag - first_id_, unknown_of(result));
    }
    if (result == wanted_ && open && needs_values_) {
      return has_too_many_values(*open) ? Enumerated::unbounded : split(*open, {});
    }
    return visit_(result == wanted_ ? 1 : result) ? Enumerated::all : Enumerated::stopped;
  }

 private:
  struct Choice {
    enum class Made : std::uint8_t { no, value, record, list, prepended };

    Sort sort = nullptr;
    Made made = Made::no;
    /// The value, or the record's constructor.
    Value value = 0;
    /// A record's fields and a list's elements are the choices from `first_part` on.
    std::size_t first_part = 0;
    std::size_t part_count = 0;
    /// While open: the number, or the list's length.
    Interval range;
    Value excluded = empty_list;
  };

  /// Once a search may be endless it pays for the quantifiers in its condition, or their budgets would multiply.
  Value evaluate_condition() {
    if (may_be_endless_) {
      const SharedBudget budget(probes_left_);
      return evaluator_.evaluate(condition_);
    }
    const std::uint64_t given_up = searches_given_up;
    const Value result = evaluator_.evaluate(condition_);
    may_be_endless_ = searches_given_up != given_up;
    return result;
  }

  void add_choice(Sort sort) {
    Choice& choice = choices_.emplace_back();
    choice.sort = sort;
    if (sort != int_sort()) choice.range.low = sort == pos_sort() ? 1 : 0;
  }

  std::optional<std::size_t> first_open_choice(std::size_t from = 0) const {
    for (; from < choices_.size(); ++from) {
      if (choices_[from].made == Choice::Made::no) return from;
    }
    return std::nullopt;
  }

  /// Whether a record has been built up to a value that was tried before.
  bool was_tried_whole() const {
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      if (choices_[i].made != Choice::Made::record || choices_[i].excluded == empty_list) continue;
      const std::vector<Value> tried = list_elements(choices_[i].excluded);
      if (std::find(tried.begin(), tried.end(), value_of(i)) != tried.end()) return true;
    }
    return false;
  }

  bool is_last_open(std::size_t index) const { return !first_open_choice(index + 1); }

  static bool has_few_values(const Choice& choice) {
    if (is_integer_sort(choice.sort))
      return choice.range.bounded() && choice.range.high - choice.range.low < few_values;
    return cardinality(choice.sort).value_or(few_values + 1) <= few_values;
  }

  static bool is_endless(const Choice& choice) {
    return is_integer_sort(choice.sort) ? !choice.range.bounded() : !cardinality(choice.sort);
  }

  /// Whether trying every value of the open choices is bound to run out of probes.
  bool has_too_many_values(std::size_t first_open) const {
    if (is_endless(choices_[first_open])) return true;
    double count = 1;
    for (std::optional<std::size_t> index = first_open; index; index = first_open_choice(*index + 1)) {
      const Choice& choice = choices_[*index];
      if (is_endless(choice)) continue;
      count *= is_integer_sort(choice.sort)
                   ? static_cast<double>(choice.range.high) - static_cast<double>(choice.range.low) + 1
                   : static_cast<double>(cardinality(choice.sort).value_or(1));
    }
    return count > static_cast<double>(default_max_probes);
  }

  Value value_of(std::size_t index) const {
    const Choice& choice = choices_[index];
    if (choice.made == Choice::Made::value) return choice.value;
    if (choice.made == Choice::Made::no) {
      const auto other = choice.sort->kind == SortKind::list ? Unknown::Shape::list : Unknown::Shape::atom;
      return make_unknown({.id = first_id_ + static_cast<std::uint32_t>(index),
                           .shape = is_integer_sort(choice.sort) ? Unknown::Shape::integer : other,
                           .range = choice.range,
                           .excluded = choice.excluded});
    }
    std::vector<Value> parts;
    for (std::size_t i = 0; i < choice.part_count; ++i) parts.push_back(value_of(choice.first_part + i));
    if (choice.made == Choice::Made::prepended) {
      return is_unknown(parts[1]) ? prepend_to_unknown(parts[0], parts[1]) : prepend(parts[0], parts[1]);
    }
    return choice.made == Choice::Made::list ? make_list(parts)
                                             : make_record(static_cast<std::uint32_t>(choice.value), parts);
  }

  /// Searches on with one choice changed by `change`, and then puts it back.
  template <typename Change>
  Enumerated try_with(std::size_t index, const Change& change) {
    const Choice before = choices_[index];
    const std::size_t count = choices_.size();
    change(choices_[index]);
    const Enumerated end = run();
    choices_.resize(count);
    choices_[index] = before;
    return end;
  }

  Enumerated try_value(std::size_t index, Value value) {
    return try_with(index, [&](Choice& choice) {
      choice.made = Choice::Made::value;
      choice.value = value;
    });
  }

  Enumerated try_parts(std::size_t index, Choice::Made made, Value constructor, const std::vector<Sort>& parts) {
    return try_with(index, [&](Choice& choice) {
      choice = {choice.sort, made, constructor, choices_.size(), parts.size(), {}, choice.excluded};
      for (const Sort part : parts) add_choice(part);
    });
  }

  Enumerated try_ranges(std::size_t index, std::initializer_list<Interval> ranges) {
    for (const Interval range : ranges) {
      if (range.low > range.high) continue;
      const Enumerated end = range.low == range.high ? try_value(index, range.low)
                                                     : try_with(index, [&](Choice& choice) { choice.range = range; });
      if (end != Enumerated::all) return end;
    }
    return Enumerated::all;
  }

  Enumerated split(std::size_t index, const Unknown& request) {
    const Sort sort = choices_[index].sort;
    if (is_integer_sort(sort)) return split_integer(index, request);
    if (sort->kind == SortKind::list)
      return needs_values_ ? split_list_end(index) : split_list(index, request.promising);
    // Trying the value that it was compared with is far quicker than building that value field by field.
    if (!sort->constructors.empty() && (!request.hint || has_few_values(choices_[index])))
      return split_structure(index);
    return split_atom(index, request);
  }

  Enumerated split_integer(std::size_t index, const Unknown& request) {
    const auto [low, high] = choices_[index].range;
    if (has_few_values(choices_[index])) {
      Enumerated end = Enumerated::all;
      for (Value value = low; value <= high && end == Enumerated::all; ++value) end = try_value(index, value);
      return end;
    }
    // A promise is empty if the number was compared with one that a quantifier in the condition chooses anew each time.
    if (!choices_[index].range.bounded() && ++endless_splits_ > few_endless_splits) may_be_endless_ = true;
    if (const auto hint = request.hint; hint && low <= *hint && *hint <= high) {
      return try_ranges(index, {{low, *hint - 1}, {*hint, *hint}, {*hint + 1, high}});
    }
    if (choices_[index].range.bounded()) {
      const Value middle = low + (high - low) / 2;
      return try_ranges(index, {{low, middle}, {middle + 1, high}});
    }
    if (low < 0 && high > 0) return try_ranges(index, {{0, high}, {low, -1}});
    const Value reach = low >= 0 ? low : -high;
    if (reach > (request.promising ? Interval::endless / 4 : blind_number_reach)) return Enumerated::unbounded;
    if (!request.promising && reach > few_values) may_be_endless_ = true;
    const Value step = std::max<Value>(reach, 4);
    return low >= 0 ? try_ranges(index, {{low, low + step}, {low + step + 1, high}})
                    : try_ranges(index, {{high - step, high}, {low, high - step - 1}});
  }

  /// Leaves the end open, so that a start that fails rules out all longer lists, as "is sorted" does.
  Enumerated split_list_end(std::size_t index) {
    const Sort sort = choices_[index].sort;

    const Enumerated end = try_value(index, empty_list);
    if (end != Enumerated::all) return end;
    return try_with(index, [&](Choice& choice) {
      choice = {sort, Choice::Made::prepended, 0, choices_.size(), 2};
      add_choice(sort->element);
      add_choice(sort);
    });
  }

  /// Shortest first, which finds a witness even where the lists have no bound.
  Enumerated split_list(std::size_t index, bool promising) {
    const Value length = choices_[index].range.low;
    if (length > (promising ? Value{max_open_choices} : blind_list_reach)) return Enumerated::unbounded;
    if (!promising) may_be_endless_ = true;
    const std::vector<Sort> elements(static_cast<std::size_t>(length), choices_[index].sort->element);
    const Enumerated end = try_parts(index, Choice::Made::list, 0, elements);
    return end == Enumerated::all ? try_with(index, [](Choice& choice) { ++choice.range.low; }) : end;
  }

  Enumerated split_structure(std::size_t index) {
    const std::vector<Constructor>& constructors = choices_[index].sort->constructors;
    // Constants first, so that a recursive structure yields its small values before it grows.
    for (const bool with_fields : {false, true}) {
      for (std::size_t i = 0; i < constructors.size(); ++i) {
        if (constructors[i].fields.empty() == with_fields) continue;
        std::vector<Sort> fields;
        for (const Field& field : constructors[i].fields) fields.push_back(field.sort);
        const Enumerated end = try_parts(index, Choice::Made::record, static_cast<Value>(i), fields);
        if (end != Enumerated::all) return end;
      }
    }
    return Enumerated::all;
  }

  Enumerated split_atom(std::size_t index, const Unknown& request) {
    const Sort sort = choices_[index].sort;
    if (request.hint && !has_few_values(choices_[index])) {
      const Enumerated end = try_value(index, *request.hint);
      const auto exclude = [&](Choice& choice) { choice.excluded = prepend(*request.hint, choice.excluded); };
      return end == Enumerated::all ? try_with(index, exclude) : end;
    }
    if (!is_listable(sort)) return Enumerated::unbounded;
    const std::vector<Value> excluded = list_elements(choices_[index].excluded);
    for (const Value value : values_of(sort)) {
      if (std::find(excluded.begin(), excluded.end(), value) != excluded.end()) continue;
      if (const Enumerated end = try_value(index, value); end != Enumerated::all) return end;
    }
    return Enumerated::all;
  }

  Evaluator& evaluator_;
  std::span<const Variable> variables_;
  const Expr& condition_;
  Value wanted_;
  bool needs_values_;
  const SolutionVisitor& visit_;
  std::uint64_t probes_left_;
  bool may_be_endless_ = false;
  std::size_t endless_splits_ = 0;
  /// Unknowns with lower ids belong to enclosing searches.
  std::uint32_t first_id_;
  std::vector<Choice> choices_;
};

}  // namespace

Enumerated for_each_solution(Evaluator& evaluator, std::span<const Variable> variables, const Expr& condition,
                             const SolutionVisitor& visit, std::uint64_t max_probes) {
  return Narrowing(evaluator, variables, condition, 1, true, visit, max_probes).run();
}

std::optional<Value> has_witness(Evaluator& evaluator, std::span<const Variable> variables, const Expr& condition,
                                 bool wanted) {
  Value found = 0;
  const SolutionVisitor note = [&](Value result) {
    found = found == 0 || result == 1 ? result : more_telling(found, result);
    return result != 1;
  };
  const Enumerated end =
      Narrowing(evaluator, variables, condition, wanted ? 1 : 0, false, note, default_max_probes).run();
  if (end == Enumerated::unbounded) ++searches_given_up;
  if (end == Enumerated::unbounded && !is_unknown(found)) return std::nullopt;
  return found;
}

}  // namespace railcheck::ir
