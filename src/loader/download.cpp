#include "loader/download.h"

#include "remote/http.h"
#include "types/utf8.h"

namespace rqlstore::loader {

namespace {

constexpr const char* kAccepted =
    "text/turtle, application/trig, application/n-triples, application/n-quads, application/rdf+xml;q=0.9, "
    "application/ld+json;q=0.8, "
    "*/*;q=0.1";

}  // namespace

Download::Download(const std::string& url) {
  url_ = remote::fetch({url, kAccepted, {}, INT64_MAX, true},
                       [this](std::string_view bytes) { file_.append(bytes); });
}

Counts Download::load(store::Writer& writer, read::Options options) const {
  if (options.base.empty()) options.base = url_;
  return load_source(writer, {read::Source::Kind::kFile, utf8::excerpt(url_), file_.path()},
                     std::move(options));
}

}  // namespace rqlstore::loader
