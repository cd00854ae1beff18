#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace rqlstore {

// The Open Directory's format is only read, and Notation3 is written as Turtle.
enum class RdfFormat : uint8_t { kRdfXml, kTurtle, kNTriples, kNQuads, kTrig, kJsonLd, kN3, kOdp };

// Knows a format by its name or its usual file extension, whatever the case and punctuation.
std::optional<RdfFormat> find_rdf_format(std::string_view name);

}  // namespace rqlstore
