#include "checker/search/write_sieve.hpp"

#include <algorithm>
#include <set>

namespace railcheck::search {
namespace {

/// This many words rule out nearly every state, and their tables stay in the cache.
constexpr std::size_t max_sieved_words = 8;

/// Where the interpreter may give the steps, only the rule tells what they write.
std::vector<eval::FieldId> fields_written(const eval::Program& program, const eval::Kernel& kernel) {
  if (kernel.kind == eval::Kernel::Kind::violation) return {};
  if (program.code.may_interpret)
    return eval::fields_assigned(program.system.rules[kernel.origin], program.layout->fields());
  std::vector<eval::FieldId> fields(kernel.updates.size());
  std::transform(kernel.updates.begin(), kernel.updates.end(), fields.begin(),
                 [](eval::Update one) { return one.field; });
  return fields;
}

}  // namespace

WriteSieve::WriteSieve(const eval::Program& program) : error_bit_(program.layout->error_bit()) {
  if (!program.kernels) return;
  std::set<eval::WordMasks> distinct;
  for (const eval::Kernel& kernel : program.kernels->all)
    distinct.insert(program.layout->masks(fields_written(program, kernel)));
  writers_.resize(8 * std::min(program.layout->words(), max_sieved_words));
  std::size_t index = 0;
  for (const eval::WordMasks& masks : distinct) {
    const eval::Word own_class = eval::Word{1} << (64 * index++ / distinct.size());
    for (const auto& [word, mask] : masks) {
      for (std::size_t bit = 0; bit < 64 && word < max_sieved_words; ++bit) {
        if ((mask >> bit & 1U) != 0) writers_[8 * word + bit / 8][1U << bit % 8] |= own_class;
      }
    }
  }
  for (auto& by_bits : writers_) {
    by_bits[0] = ~eval::Word{0};
    for (unsigned bits = 1; bits < by_bits.size(); ++bits)
      by_bits[bits] = by_bits[bits & (bits - 1)] & by_bits[bits & (0 - bits)];
  }
}

}  // namespace railcheck::search
