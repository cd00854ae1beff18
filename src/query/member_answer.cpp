#include "query/member_answer.h"

#include <fmt/format.h>

#include "pg/memory.h"
#include "query/statement.h"
#include "store/catalogue/options.h"
#include "unions/description.h"

namespace rqlstore::query {

namespace {

constexpr size_t kPieceBytes = size_t{64} << 10;

Parameters parameters_in(std::string_view inputs) {
  Parameters parameters;
  Parameter* last = nullptr;
  RecordReader records(inputs);
  while (const Record* record = records.next()) {
    if (record->size() == 2) {
      const std::string name(record->back().value_or(""));
      last = &parameters[name];
      last->is_list = name.starts_with("list");
    }
    const std::optional<std::string_view> term = record->empty() ? std::nullopt : record->front();
    if (last == nullptr || !term) continue;
    check_stored_term(*term);
    last->terms.emplace_back(*term);
  }
  return parameters;
}

}  // namespace

MemberAnswer::MemberAnswer(std::string_view store_name, std::string_view request, std::string_view inputs) {
  const store::Store store = store::Store::open(store_name);
  const auto put = [this](const Record& record) { records_.add(record); };
  if (request == unions::Standing::kRequest) {
    unions::Standing::tell(store, put);
    return;
  }
  store::require_own_triples(store, "put a union's request to", pg::kRead);
  if (request == unions::Description::kRequest) {
    unions::Description::tell(store, put);
  } else if (request == unions::kKnownResourcesRequest) {
    unions::tell_known_resources(store, inputs, put);
  } else {
    rows_.emplace(open_term_rows({&language_named("rdf_request"), std::string(request), parameters_in(inputs),
                                  store.name()},
                                 store)
                      .cursor);
  }
}

std::string MemberAnswer::next() {
  Record record;
  for (pg::ScratchMemory row_memory; rows_ && records_.size() < kPieceBytes; row_memory.reset()) {
    const pg::Row* row = rows_->next();
    if (row == nullptr) {
      rows_.reset();
      break;
    }
    record.clear();
    for (size_t column = 0; column < row->fields().size(); ++column)
      record.push_back(row->is_null(column) ? std::nullopt : std::optional(row->text(column)));
    records_.add(record);
  }
  return records_.take();
}

void MemberAnswer::close() {
  if (rows_) rows_->close();
  rows_.reset();
}

}  // namespace rqlstore::query
