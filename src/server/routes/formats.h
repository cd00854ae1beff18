#pragma once

#include "server/http/message.h"

namespace rqlstore::server {

struct Format {
  std::string_view type;
  // As the extension's functions take it.
  const char* name;
  bool has_graphs = false;
};

enum class Content : uint8_t { kTable, kGraph, kDataset, kTableOrGraph };

// By the argument `format` or `output` if it names one that suits, and else by Accept. Throws a Refusal.
const Format& format_for(const Request& request, Content content);

// Null if the type says nothing, so that the content has to. Throws a Refusal for one that is not of RDF.
const Format* format_of_upload(std::string_view type);

}  // namespace rqlstore::server
