#include "frontend/ir/number.hpp"

#include <array>
#include <boost/multiprecision/cpp_int.hpp>

#include "frontend/source/diagnostics.hpp"

namespace railcheck::ir::number {
namespace {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

constexpr unsigned digit_bits = 32;
constexpr std::size_t max_bits = std::size_t{1} << 20U;

[[noreturn]] void refuse_size() {
  throw source::InputError("number-too-large", {}, "a number has grown past a million bits");
}

bool fits(Value value) { return value > -small_limit && value < small_limit; }
bool both_small(Value left, Value right) { return !is_boxed(left) && !is_boxed(right); }

Big to_big(Value integer) {
  if (!is_boxed(integer)) return integer;
  std::vector<std::uint32_t> digits(box_of(integer).items().begin(), box_of(integer).items().end());
  Big size;
  import_bits(size, digits.rbegin(), digits.rend(), digit_bits);
  return box_of(integer).tag == 1 ? -size : size;
}

Value from_big(const Big& integer) {
  if (integer > -small_limit && integer < small_limit) return integer.convert_to<Value>();
  const Big size = abs(integer);
  if (msb(size) >= max_bits) refuse_size();
  std::vector<std::uint32_t> digits;
  export_bits(size, std::back_inserter(digits), digit_bits);
  return make_box(BoxKind::big_integer, integer < 0 ? 1 : 0, std::vector<Value>(digits.rbegin(), digits.rend()));
}

Big numerator(Value value) { return to_big(is_integer(value) ? value : box_of(value).items()[0]); }
Big denominator(Value value) { return is_integer(value) ? Big(1) : to_big(box_of(value).items()[1]); }

Value ratio(const Big& above, const Big& below) {
  if (below == 1) return from_big(above);
  const Big common = gcd(abs(above), abs(below)) * below.sign();
  if (below == common) return from_big(above / common);
  return make_box(BoxKind::fraction, 0, std::array{from_big(above / common), from_big(below / common)});
}

Big floor_quotient(const Big& above, const Big& below) {
  const Big quotient = above / below;
  return quotient * below > above ? quotient - 1 : quotient;
}

}  // namespace

Value parse(std::string_view digits) {
  if (digits.size() > max_bits / 3) refuse_size();
  // Leading zeros would make it octal.
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.empty()) return 0;
  constexpr std::size_t always_small = 18;
  const std::string text(digits);
  return digits.size() <= always_small ? std::stoll(text) : from_big(Big(text));
}

std::string to_string(Value value) {
  if (!is_boxed(value)) return std::to_string(value);
  return is_integer(value) ? to_big(value).str() : numerator(value).str() + " / " + denominator(value).str();
}

bool is_integer(Value value) { return !has_kind(value, BoxKind::fraction); }

int compare(Value left, Value right) {
  if (both_small(left, right)) return left < right ? -1 : (left > right ? 1 : 0);
  return (numerator(left) * denominator(right) - numerator(right) * denominator(left)).sign();
}

Value add(Value left, Value right) {
  if (both_small(left, right) && fits(left + right)) return left + right;
  return ratio(numerator(left) * denominator(right) + numerator(right) * denominator(left),
               denominator(left) * denominator(right));
}

Value subtract(Value left, Value right) { return add(left, is_boxed(right) ? multiply(right, -1) : -right); }

Value multiply(Value left, Value right) {
  Value product = 0;
  if (both_small(left, right) && !__builtin_mul_overflow(left, right, &product) && fits(product)) return product;
  return ratio(numerator(left) * numerator(right), denominator(left) * denominator(right));
}

Value divide(Value left, Value right) {
  return ratio(numerator(left) * denominator(right), denominator(left) * numerator(right));
}

Value floor_divide(Value left, Value right) {
  if (both_small(left, right)) return left / right - (left % right < 0 ? 1 : 0);
  return from_big(floor_quotient(to_big(left), to_big(right)));
}

Value modulo(Value left, Value right) {
  if (both_small(left, right)) return left % right + (left % right < 0 ? right : 0);
  return subtract(left, multiply(floor_divide(left, right), right));
}

Value floor(Value value) {
  return is_integer(value) ? value : from_big(floor_quotient(numerator(value), denominator(value)));
}

Value square_root(Value value) { return from_big(sqrt(to_big(value))); }

std::optional<Value> power(Value base, Value exponent) {
  if (compare(exponent, 0) < 0) {
    if (base == 0) return std::nullopt;
    return power(divide(1, base), subtract(0, exponent));
  }
  Value result = 1;
  for (; exponent != 0; exponent = floor_divide(exponent, 2)) {
    if (modulo(exponent, 2) == 1) result = multiply(result, base);
    if (exponent != 1) base = multiply(base, base);
  }
  return result;
}

}  // namespace railcheck::ir::number
