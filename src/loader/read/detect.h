#pragma once

#include <string_view>

#include "loader/read/reader.h"

namespace rqlstore::read {

struct Detection {
  Format format;
  // False if neither name nor content speaks for RDF, as with a README among the data.
  bool is_rdf;
  // HTML, whose scripts may hold JSON-LD.
  bool is_page = false;
};

// The content decides, and the name only where the content leaves a choice. `sample` is the text's start.
// Turtle is reported as TriG, of which it is a part.
Detection detect_format(std::string_view name, std::string_view sample, bool is_whole);

// Throws if the sample is of a known format that we do not read.
void refuse_foreign_format(std::string_view name, std::string_view sample);

}  // namespace rqlstore::read
