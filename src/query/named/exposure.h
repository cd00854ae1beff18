#pragma once

#include <vector>

#include "query/call_site.h"

extern "C" {
#include <parser/parse_node.h>
}

namespace rqlstore::query {

// A column that is the jsonb of a call, or has been passed on from there by SELECT *.
struct Exposed {
  CallSite site;
  const ParseNamespaceColumn* column;
};

// Those among the columns of a FROM item of this parser. A column of a UNION can be that of several calls.
std::vector<Exposed> exposed_by(const ParseNamespaceItem& item, ParseState* parser);

}  // namespace rqlstore::query
