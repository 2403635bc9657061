#include "checker/eval/layout.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace railcheck::eval {
namespace {

constexpr std::uint32_t word_bits = 64;
constexpr std::uint32_t max_field_bits = 32;
/// What an open field gets beyond its headroom where that does not make a one-word state longer.
constexpr std::uint32_t luxury_bits = 3;

std::uint32_t bits_for(ir::Interval range) {
  return static_cast<std::uint32_t>(std::bit_width(static_cast<Word>(range.high - range.low)));
}

}  // namespace

Layout::Layout(Fields fields, const std::vector<Extent>& extents, bool has_error_state, const Order& order)
    : fields_(std::move(fields)),
      places_(fields_.all.size()),
      origins_(fields_.all.size()),
      dictionaries_(fields_.all.size()),
      error_bit_(has_error_state ? 1 : 0) {
  choose_widths(extents, has_error_state ? 1 : 0);
  place_fields(has_error_state ? 1 : 0, order);
  for (FieldId id = 0; id < places_.size(); ++id) {
    const Field& field = fields_.all[id];
    if (field.kind == Field::Kind::dictionary) dictionaries_[id] = std::make_unique<Dictionary>();
    origins_[id] = field.range.low;
    if (field.kind != Field::Kind::number) continue;
    const ir::Interval seen = extents[id].seen;
    const ir::Value spare = (ir::Value{1} << places_[id].bits) - 1 - (seen.high - seen.low);
    origins_[id] = std::max(field.range.low, seen.low - spare / 2);
  }
}

void Layout::choose_widths(const std::vector<Extent>& extents, std::uint32_t reserved_bits) {
  std::size_t total = reserved_bits;
  for (FieldId id = 0; id < places_.size(); ++id) {
    const Field& field = fields_.all[id];
    if (field.is_open()) {
      places_[id].bits = std::min(bits_for(extents[id].seen) + extents[id].headroom, max_field_bits);
    } else {
      places_[id].bits =
          bits_for(field.kind == Field::Kind::range ? field.range : ir::Interval{1, std::ssize(field.values)});
    }
    total += places_[id].bits;
  }
  const std::size_t limit = total <= word_bits ? word_bits : SIZE_MAX;
  for (std::uint32_t round = 0; round < luxury_bits; ++round) {
    for (FieldId id = 0; id < places_.size() && total < limit; ++id) {
      if (!fields_.all[id].is_open() || places_[id].bits == max_field_bits) continue;
      ++places_[id].bits;
      ++total;
    }
  }
}

void Layout::place_fields(std::uint32_t reserved_bits, const Order& order) {
  std::vector<FieldId> sequence(places_.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  // Shares the fields out among words of up to `quota` bits, and tells how many it took.
  const auto fill = [&](std::uint32_t quota) {
    std::uint32_t word = 0;
    std::uint32_t used = reserved_bits;
    for (const FieldId field : sequence) {
      if (used > 0 && used + places_[field].bits > quota) {
        ++word;
        used = 0;
      }
      places_[field].word = word;
      used += places_[field].bits;
    }
    return word + std::size_t{1};
  };
  if (order && fill(word_bits) > 1) sequence = order();
  // Tree compression needs the two halves of a state to be alike in size: an even number of words, equally full.
  words_ = fill(word_bits);
  if (words_ > 1) words_ += words_ % 2;
  std::uint32_t quota = word_bits;
  while (words_ > 1 && quota > max_field_bits && fill(quota - 1) <= words_) --quota;
  words_ = fill(quota);
  std::vector<std::uint32_t> used(words_);
  used[0] = reserved_bits;
  for (BitRun& place : places_) {
    place.shift = place.bits == 0 ? 0 : used[place.word];
    used[place.word] += place.bits;
  }
}

std::uint64_t Layout::code_count(FieldId id) const {
  const Field& field = fields_.all[id];
  if (field.kind == Field::Kind::listed) return field.values.size();
  if (field.kind == Field::Kind::dictionary) return dictionaries_[id]->size();
  return std::min(Word{1} << places_[id].bits, static_cast<Word>(field.range.high - origins_[id]) + 1);
}

ir::Value Layout::decode(FieldId id, Word code) const {
  const Field& field = fields_.all[id];
  if (field.kind == Field::Kind::listed) return field.values[code];
  if (field.kind == Field::Kind::dictionary) return dictionaries_[id]->value_of(code);
  return origins_[id] + static_cast<ir::Value>(code);
}

std::optional<Word> Layout::encode(FieldId id, ir::Value value) const {
  const Field& field = fields_.all[id];
  if (field.kind == Field::Kind::dictionary) return dictionaries_[id]->code_of(value, Word{1} << places_[id].bits);
  const Word code =
      field.kind == Field::Kind::listed
          ? static_cast<Word>(std::find(field.values.begin(), field.values.end(), value) - field.values.begin())
          : static_cast<Word>(value) - static_cast<Word>(origins_[id]);
  return code < code_count(id) ? std::optional(code) : std::nullopt;
}

ir::State Layout::unpack(const Word* packed) const {
  if ((packed[0] & error_bit_) != 0) return {{}, true};
  std::vector<ir::Value> values(places_.size());
  for (FieldId id = 0; id < places_.size(); ++id) values[id] = decode(id, places_[id].read(packed));
  ir::State state;
  state.values.reserve(fields_.slots.size());
  for (const Shape& shape : fields_.slots) state.values.push_back(gather(shape, values));
  return state;
}

void Layout::pack(const ir::State& state, Word* packed) const {
  std::fill_n(packed, words_, 0);
  if (state.error) packed[0] = error_bit_;
  for (ir::SlotId slot = 0; slot < state.values.size(); ++slot) pack_slot(slot, state.values[slot], packed);
}

void Layout::pack_slot(ir::SlotId slot, ir::Value value, Word* packed) const {
  const Shape& shape = fields_.slots[slot];
  std::vector<ir::Value> values(shape.form == Form::scalar ? 0 : shape.end);
  if (shape.form != Form::scalar && !scatter(shape, value, values)) throw Misfit{slot};
  for (FieldId id = shape.first; id < shape.end; ++id) {
    const ir::Value part = values.empty() ? value : values[id];
    const auto code = encode(id, part);
    if (!code) throw Misfit{slot, id, part};
    const BitRun& place = places_[id];
    packed[place.word] = (packed[place.word] & ~place.mask()) | *code << place.shift;
  }
}

std::vector<BitRun> Layout::runs(const std::vector<FieldId>& fields) const {
  std::vector<BitRun> joined;
  for (const FieldId field : fields) {
    const BitRun& place = places_[field];
    if (place.bits == 0) continue;
    if (!joined.empty() && joined.back().word == place.word &&
        joined.back().shift + joined.back().bits == place.shift) {
      joined.back().bits += place.bits;
    } else {
      joined.push_back(place);
    }
  }
  return joined;
}

WordMasks Layout::masks(const std::vector<FieldId>& fields) const {
  std::map<std::size_t, Word> by_word;
  for (const FieldId field : fields) by_word[places_[field].word] |= places_[field].mask();
  return {by_word.begin(), by_word.end()};
}

std::uint32_t Layout::bit_count(const std::vector<FieldId>& fields) const {
  std::uint32_t bits = 0;
  for (const FieldId field : fields) bits += places_[field].bits;
  return bits;
}

}  // namespace railcheck::eval
