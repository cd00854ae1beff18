#include "types/records.h"

#include <algorithm>
#include <utility>

#include "types/error.h"
#include "types/term.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore {

namespace {

void append_number(std::string& out, uint64_t number) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

Error malformed() { return {sqlstate::kDataException, "the rows from another store are malformed"}; }

}  // namespace

void RecordWriter::add(const Record& record) {
  append_number(bytes_, record.size());
  if (last_.size() < record.size()) last_.resize(record.size());
  for (size_t i = 0; i < record.size(); ++i) {
    const std::optional<std::string_view>& item = record[i];
    if (!item) {
      append_number(bytes_, 0);
      continue;
    }
    const size_t shared = std::ranges::mismatch(*item, last_[i]).in1 - item->begin();
    append_number(bytes_, shared + 1);
    append_number(bytes_, item->size() - shared);
    bytes_ += item->substr(shared);
    last_[i] = *item;
  }
}

std::string RecordWriter::take() {
  last_.clear();
  return std::exchange(bytes_, {});
}

uint64_t RecordReader::number(uint64_t most) {
  uint64_t value = 0;
  for (int shift = 0; shift < 42 && !rest_.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(rest_[0]);
    rest_.remove_prefix(1);
    value |= uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80 && value <= most) return value;
  }
  throw malformed();
}

const Record* RecordReader::next() {
  if (rest_.empty()) return nullptr;
  record_.assign(number(rest_.size() - 1), std::nullopt);
  if (last_.size() < record_.size()) last_.resize(record_.size());
  for (size_t i = 0; i < record_.size(); ++i) {
    const uint64_t shared = number(last_[i].size() + 1);
    if (shared == 0) continue;
    const uint64_t others = number(rest_.size());
    if (others > rest_.size()) throw malformed();
    last_[i].resize(shared - 1);
    record_[i] = last_[i].append(rest_.substr(0, others));
    rest_.remove_prefix(others);
  }
  return &record_;
}

void check_stored_term(std::string_view encoded) {
  if (!is_stored_form(encoded)) throw malformed();
  const TermView term = decode(encoded);
  // A resource is checked no further, since there can be millions.
  if (term.is_literal()) return check_term(term);
  if (!utf8::is_valid(encoded) || encoded.find('\0') != std::string_view::npos) throw malformed();
}

}  // namespace rqlstore
