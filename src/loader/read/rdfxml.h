#pragma once

#include "loader/read/xml_parser.h"

namespace rqlstore::read {

void read_rdfxml(XmlParser& parser, Stream& text, Document& document);

}  // namespace rqlstore::read
