#include "loader/read/xml_namespaces.h"

#include <fmt/core.h>

#include "loader/read/drafts.h"
#include "types/name_characters.h"
#include "types/vocabulary.h"
#include "types/xml_text.h"

namespace rqlstore::read {

XmlNamespaces::XmlNamespaces(Document& document) : document_(document) {
  bindings_["xml"].emplace_front(xml::kNamespace);
  bindings_[""].emplace_front();
}

std::string_view XmlNamespaces::declare(std::string_view prefix, std::string name, size_t depth) {
  if (prefix == "xmlns" || (prefix == "xml") != (name == xml::kNamespace) ||
      (name.empty() && !prefix.empty()))
    document_.fail(fmt::format("prefix {} cannot stand for {}", in_quotes(prefix), in_quotes(name)));
  document_.check_iri(name);
  const bool lacks_hash = name == vocabulary::kRdf.substr(0, vocabulary::kRdf.size() - 1);
  if (!document_.is_strict() && (lacks_hash || modern_namespace(name) == vocabulary::kRdf)) {
    document_.warn(fmt::format("namespace <{}> is not RDF's; it is read as <{}>", name, vocabulary::kRdf));
    name = vocabulary::kRdf;
  }
  document_.hold(counted_bytes_, counted_bytes_ + prefix.size() + name.size());
  declared_.emplace_back(depth, prefix);
  return bindings_[std::string(prefix)].emplace_front(std::move(name));
}

void XmlNamespaces::leave(size_t depth) {
  for (; !declared_.empty() && declared_.back().first == depth; declared_.pop_back()) {
    const auto found = bindings_.find(declared_.back().second);
    document_.hold(counted_bytes_, counted_bytes_ - found->first.size() - found->second.front().size());
    found->second.pop_front();
    if (found->second.empty()) bindings_.erase(found);
  }
}

void XmlNamespaces::resolve(XmlName& name, bool is_attribute) {
  const std::string_view qualified = name.qualified;
  const size_t colon = qualified.find(':');
  const bool has_prefix = colon != std::string_view::npos;
  name.prefix = qualified.substr(0, has_prefix ? colon : 0);
  name.local = qualified.substr(has_prefix ? colon + 1 : 0);
  name.space = {};
  if (!has_prefix && is_attribute) return;
  if (has_prefix && (colon == 0 || name.local.empty() || name.local.find(':') != std::string_view::npos))
    document_.fail(fmt::format("{} is not a prefix and a name", in_quotes(qualified)));
  if (has_prefix && !name_characters::is_letter(name.local[0]) && !name_characters::is_nc_name(name.local))
    document_.tolerate(fmt::format("{} is not an XML name", in_quotes(name.local)), "it is kept as written");
  auto found = bindings_.find(name.prefix);
  if (found == bindings_.end())
    found =
        bindings_.emplace(name.prefix, Bindings{std::string(document_.undeclared_prefix(name.prefix))}).first;
  name.space = found->second.front();
}

}  // namespace rqlstore::read
