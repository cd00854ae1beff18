#include "export/spooled_triples.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include <xxhash.h>

namespace rqlstore::exporting {

namespace {

// They take 64 bytes each.
constexpr size_t kMostBlanks = 1000000;

// The sizes of the four texts, and the two flags.
using Header = std::array<uint32_t, 5>;

}  // namespace

SpooledTriples::Key SpooledTriples::key_of(std::string_view label) {
  const XXH128_hash_t hash = XXH3_128bits(label.data(), label.size());
  return {hash.low64, hash.high64};
}

SpooledTriples::Blank* SpooledTriples::find(std::string_view resource) {
  const auto found = resource.starts_with("_:") ? blanks_.find(key_of(resource)) : blanks_.end();
  return found == blanks_.end() ? nullptr : &found->second;
}

SpooledTriples::Blank* SpooledTriples::mention(std::string_view resource) {
  Blank* blank = find(resource);
  if (blank == nullptr && resource.starts_with("_:") && blanks_.size() < kMostBlanks)
    blank = &(blanks_[key_of(resource)] = {.graph = graphs_});
  if (blank != nullptr) blank->needs_label |= blank->graph != graphs_;
  return blank;
}

void SpooledTriples::add(std::string_view subject, std::string_view predicate, const TermView& object,
                         std::string_view graph) {
  const bool is_type = predicate == vocabulary::kType;
  const std::tuple rank(!is_type, predicate, !is_type || object.kind != TermKind::kIri);
  const std::tuple last_rank(last_.predicate != vocabulary::kType, std::string_view(last_.predicate),
                             !last_.names_class());
  const bool starts_description = graph != last_.graph || subject != last_.subject || rank < last_rank;
  const bool starts_property = starts_description || rank != last_rank;
  graphs_ += graph != last_.graph ? 1 : 0;
  for (const std::string_view name : {graph, predicate}) {
    if (Blank* blank = mention(name)) blank->needs_label = true;
  }
  if (Blank* blank = starts_description ? mention(subject) : nullptr)
    blank->needs_label |= std::exchange(blank->description, end()) != kNowhere;
  if (Blank* blank = object.is_literal() ? nullptr : mention(object.text))
    blank->needs_label |= std::exchange(blank->uses, 1) > 0;

  last_.graph = graph;
  last_.subject = subject;
  last_.predicate = predicate;
  last_.encoded_object.clear();
  append_encoded(last_.encoded_object, object);
  const std::array<std::string_view, 4> texts{
      starts_description ? graph : "", starts_description ? subject : "", predicate, last_.encoded_object};
  Header header{0, 0, 0, 0, starts_description ? 2U : starts_property ? 1U : 0U};
  std::ranges::transform(texts, header.begin(), &std::string_view::size);
  spool_.append({reinterpret_cast<const char*>(header.data()), sizeof header});
  for (const std::string_view text : texts) spool_.append(text);
}

void SpooledTriples::read(uint64_t offset, Triple& triple) {
  if (offset == end()) return void(triple = {});
  Header header{};
  spool_.read(offset, sizeof header, reinterpret_cast<char*>(header.data()));
  triple.next = offset + sizeof header;
  const uint32_t* size = header.data();
  for (std::string* text : {&triple.graph, &triple.subject, &triple.predicate, &triple.encoded_object}) {
    text->resize(*size++);
    spool_.read(std::exchange(triple.next, triple.next + text->size()), text->size(), text->data());
  }
  triple.starts_description = *size == 2;
  triple.starts_property = *size > 0;
}

}  // namespace rqlstore::exporting
