#include "server/routes/formats.h"

#include <algorithm>
#include <climits>
#include <span>
#include <tuple>

#include <fmt/format.h>

#include "server/http/text.h"
#include "types/ascii.h"

namespace rqlstore::server {

namespace {

// The first of each is what a client gets that takes anything.
constexpr Format kTables[] = {{"application/sparql-results+json", "json"},
                              {"application/sparql-results+xml", "xml"},
                              {"text/csv", "csv"},
                              {"text/tab-separated-values", "tsv"},
                              {"application/json", "json"},
                              {"application/xml", "xml"}};
constexpr Format kGraphs[] = {{"text/turtle", "turtle"},
                              {"application/n-triples", "ntriples"},
                              {"application/rdf+xml", "rdfxml"},
                              {"application/trig", "trig", true},
                              {"application/n-quads", "nquads", true},
                              {"application/ld+json", "jsonld", true},
                              {"text/n3", "n3"},
                              {"application/json", "jsonld", true},
                              {"application/x-turtle", "turtle"},
                              {"application/xml", "rdfxml"},
                              {"text/plain", "ntriples"}};

constexpr std::string_view kVagueTypes[] = {"",
                                            "application/octet-stream",
                                            "application/x-www-form-urlencoded",
                                            "text/plain",
                                            "text/xml",
                                            "text/html",
                                            "application/x-ndjson",
                                            "application/jsonl",
                                            "application/gzip",
                                            "application/x-gzip",
                                            "application/zip",
                                            "application/x-bzip2",
                                            "application/x-xz",
                                            "application/zstd",
                                            "application/x-tar"};

// The quality, and then how early the range stands. The most specific range counts.
std::pair<double, int> liking_for(std::string_view type, std::string_view accept) {
  std::pair<double, int> liking{0, 0};
  int best = 0;
  int position = 0;
  for (const std::string_view item : split(accept, ',')) {
    const std::string range = media_type_of(item);
    const int fit = range == type                                                                  ? 3
                    : range == "*/*" || range == "*"                                               ? 1
                    : range.ends_with("/*") && type.starts_with(range.substr(0, range.size() - 1)) ? 2
                                                                                                   : 0;
    const std::string quality = parameter_of(item, "q");
    --position;
    if (fit > best)
      liking = {quality.empty() ? 1 : strtod(quality.c_str(), nullptr), fit == 3 ? position : INT_MIN};
    best = std::max(best, fit);
  }
  return liking;
}

const Format* format_named(std::string name, std::span<const Format> offers, Content content) {
  if (name == "rdf" || (name == "xml" && (content == Content::kGraph || content == Content::kDataset)))
    name = "rdfxml";
  if (name == "json-ld") name = "jsonld";
  const auto found = std::ranges::find_if(
      offers, [&](const Format& each) { return name == each.name || name == each.type; });
  return found == offers.end() ? nullptr : &*found;
}

}  // namespace

const Format& format_for(const Request& request, Content content) {
  static const std::vector<Format> both = [] {
    std::vector<Format> formats(std::begin(kTables), std::end(kTables));
    formats.insert(formats.end(), std::begin(kGraphs), std::end(kGraphs));
    return formats;
  }();
  const std::span<const Format> offers = content == Content::kTable ? std::span<const Format>(kTables)
                                         : content == Content::kTableOrGraph ? std::span(both)
                                                                             : kGraphs;
  for (const char* argument : {"format", "output"}) {
    if (const Format* named =
            format_named(ascii::lower(value_in(request.arguments, argument)), offers, content))
      return *named;
  }
  std::string accept;
  for (const std::string& line : values_in(request.headers, "accept"))
    accept += (accept.empty() ? "" : ",") + line;
  const auto rank = [&](const Format& offer) {
    const auto [quality, position] = liking_for(offer.type, accept.empty() ? "*/*" : accept);
    return std::tuple(quality, content == Content::kDataset && offer.has_graphs, position);
  };
  const Format& best = *std::ranges::max_element(offers, {}, rank);
  if (std::get<0>(rank(best)) > 0) return best;
  std::string types;
  for (const Format& offer : offers) types.append(types.empty() ? "" : ", ").append(offer.type);
  throw Refusal{kNotAcceptable, "this result can be had as " + types};
}

const Format* format_of_upload(std::string_view type) {
  const std::string media = media_type_of(type);
  if (std::ranges::count(kVagueTypes, media) > 0) return nullptr;
  const Format* found = std::ranges::find(kGraphs, media, &Format::type);
  if (found != std::end(kGraphs)) return found;
  throw Refusal{kUnsupportedType,
                fmt::format("\"{}\" is no format of RDF that can be read", fit_for_header(media))};
}

}  // namespace rqlstore::server
