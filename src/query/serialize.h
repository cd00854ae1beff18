#pragma once

#include <memory>
#include <optional>
#include <string>

#include "query/call.h"

namespace rqlstore::query {

// A query's result as a document, which is written as its rows come.
class ResultDocument {
 public:
  virtual ~ResultDocument() = default;
  // Appends to text(), which the caller may shorten in between. Returns false once it has appended the end.
  virtual bool write_more() = 0;
  virtual void close() = 0;
  std::string& text() { return text_; }

 private:
  std::string text_;
};

// In one of the W3C's formats for results, or for a graph in one of RDF. Any language's query will do.
std::unique_ptr<ResultDocument> open_document(const Call& call, std::optional<std::string_view> format);

// These give a whole document.
std::string serialize_rql(const Call& call, std::optional<std::string_view> format);
std::string serialize_sparql(const Call& call, std::optional<std::string_view> format);

}  // namespace rqlstore::query
