#pragma once

#include "types/vocabulary.h"

namespace rqlstore::vocabulary {

// The namespace that rdf, rdfs, owl or xsd stands for. Empty for any other prefix.
constexpr std::string_view namespace_of_prefix(std::string_view prefix) {
  return prefix == "rdf"    ? kRdf
         : prefix == "rdfs" ? kRdfs
         : prefix == "owl"  ? kOwl
         : prefix == "xsd"  ? kXsd
                            : "";
}

}  // namespace rqlstore::vocabulary
