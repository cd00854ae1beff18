#pragma once

#include "shacl/plan.h"
#include "types/rdf_format.h"

namespace rqlstore::shacl {

// The W3C's validation report, as one document.
std::string report_document(const store::Store& store, Plan& plan, RdfFormat format);

}  // namespace rqlstore::shacl
