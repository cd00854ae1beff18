#pragma once

#include "export/names.h"

namespace rqlstore::exporting {

// Throws unless XML can hold the term, for a result that has JSON to fall back on.
void require_xml_characters(const TermView& term);
// Ends a property element whose start tag is still open.
void append_object(std::string& out, std::string_view element, const TermView& object);

}  // namespace rqlstore::exporting
