#include "types/rdf_format.h"

#include "types/ascii.h"

namespace rqlstore {

std::optional<RdfFormat> find_rdf_format(std::string_view name) {
  std::string key = ascii::lower(name);
  std::erase_if(key, [](char c) { return c == '-' || c == '/' || c == '_'; });
  if (key == "rdfxml" || key == "rdf") return RdfFormat::kRdfXml;
  if (key == "turtle" || key == "ttl") return RdfFormat::kTurtle;
  if (key == "ntriples" || key == "nt") return RdfFormat::kNTriples;
  if (key == "nquads" || key == "nq") return RdfFormat::kNQuads;
  if (key == "trig") return RdfFormat::kTrig;
  if (key == "jsonld") return RdfFormat::kJsonLd;
  if (key == "n3") return RdfFormat::kN3;
  if (key == "odp") return RdfFormat::kOdp;
  return std::nullopt;
}

}  // namespace rqlstore
