#pragma once

#include "loader/read/xml_parser.h"

namespace rqlstore::read {

// Reads a dump of the Open Directory, which looks like RDF/XML but predates it. Topics become classes, and
// pages their instances.
void read_odp(XmlParser& parser, Stream& text, Document& document);

}  // namespace rqlstore::read
