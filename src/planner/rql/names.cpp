#include "planner/rql/names.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "types/ascii.h"
#include "types/standard_names.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {
namespace {

using List = step::Listed::List;

struct Listing {
  std::string_view name;
  step::Listed listed;
};

// Those in lower case are keywords, and the others names.
constexpr Listing kListings[] = {
    {"Class", {Hierarchy::kClass, List::kOwn}},
    {"Property", {Hierarchy::kProperty, List::kOwn}},
    {"MetaClass", {Hierarchy::kClass, List::kMeta}},
    {"DProperty", {Hierarchy::kProperty, List::kOfData}},
    {"Literal", {Hierarchy::kClass, List::kLiteralTypes}},
    {"topclass", {Hierarchy::kClass, List::kTop}},
    {"leafclass", {Hierarchy::kClass, List::kLeaf}},
    {"topproperty", {Hierarchy::kProperty, List::kTop}},
    {"leafproperty", {Hierarchy::kProperty, List::kLeaf}},
};

Hierarchy other(Hierarchy hierarchy) {
  return hierarchy == Hierarchy::kClass ? Hierarchy::kProperty : Hierarchy::kClass;
}

Error ambiguous(const Node& name, const std::set<std::string>& uris) {
  constexpr size_t kMostListed = 20;
  std::string candidates;
  size_t listed = 0;
  for (const std::string& uri : uris) {
    if (++listed > kMostListed) break;
    candidates += fmt::format("{}<{}>", candidates.empty() ? "" : ", ", utf8::excerpt(uri));
  }
  return Error(sqlstate::kAmbiguousName,
               fmt::format("name {} is ambiguous: it may be {}{}", quoted(name), candidates,
                           uris.size() > kMostListed ? ", and others" : ""))
      .with_hint("Write its prefix, as in ns:name, or its whole URI.")
      .at(name.offset);
}

}  // namespace

Names::Names(Schema& schema, Views& views, const Node* namespaces) : schema_(schema), views_(views) {
  if (!namespaces) return;
  for (const Node* definition : namespaces->children) {
    const std::string& uri = (*definition)[0].text;
    if (prefixes_.try_emplace(definition->text, uri).first->second != uri) {
      throw Error(sqlstate::kDuplicateObject, fmt::format("prefix {} is defined twice", quoted(*definition)))
          .at(definition->offset);
    }
  }
}

const Entry* Names::find(const Node& name, Hierarchy preferred) {
  if (name.kind == Kind::kName) return find_local(name, preferred);
  const ExprPtr constant = resource(name);
  if (const Entry* view = views_.find(constant->text)) return view;
  const Entry* entry = schema_.find(preferred, *constant);
  return entry ? entry : schema_.find(other(preferred), *constant);
}

const std::vector<Entry>& Names::entries_named(const std::string& local_name) {
  auto [place, is_new] = by_local_name_.try_emplace(local_name);
  if (is_new) place->second = schema_.catalog().entries_named(local_name);
  return place->second;
}

const Entry* Names::find_local(const Node& name, Hierarchy preferred) {
  if (const Entry* view = views_.find(name)) return view;
  const std::vector<Entry>& entries = entries_named(name.text);
  const bool has_own =
      std::any_of(entries.begin(), entries.end(), [](const Entry& entry) { return !entry.builtin; });
  if (const auto uri = has_own ? std::nullopt : vocabulary::standard_name(name.text)) {
    const bool is_class = vocabulary::standard_role(*uri) == vocabulary::Role::kClass;
    return schema_.find(is_class ? Hierarchy::kClass : Hierarchy::kProperty, *uri);
  }
  std::set<std::string> uris;
  const Entry* found = nullptr;
  for (const Entry& entry : entries) {
    if (entry.builtin && has_own) continue;
    uris.insert(entry.uri);
    if (!found || entry.hierarchy == preferred) found = &entry;
  }
  if (uris.size() > 1) throw ambiguous(name, uris);
  return found ? schema_.remember(*found) : nullptr;
}

std::optional<std::string> Names::namespace_of(const std::string& prefix) {
  if (const auto known = prefixes_.find(prefix); known != prefixes_.end()) return known->second;
  std::optional<std::string> uri = schema_.catalog().namespace_or_standard(prefix);
  if (uri) prefixes_.emplace(prefix, *uri);
  return uri;
}

std::string Names::expand(const Node& name) {
  const std::string& prefix = name.qualifier;
  const std::optional<std::string> uri = namespace_of(prefix);
  if (!uri) {
    const std::string shown = utf8::excerpt(prefix);
    throw Error(sqlstate::kUndefinedObject, fmt::format("unknown prefix \"{}\"", shown))
        .with_hint(prefix.empty() ? "Give it a meaning with rdf_set_prefix('', uri)."
                                  : fmt::format("End the query with: using namespace {} = &uri", shown))
        .at(name.offset);
  }
  return *uri + name.text;
}

ExprPtr Names::resource(const Node& name) {
  const std::string uri = name.kind == Kind::kUri ? name.text : expand(name);
  const TermView term = TermView::resource(uri);
  try {
    check_term(term);
  } catch (Error& error) {
    error.offset = name.offset;
    throw;
  }
  Expr constant = *make_constant(term);
  constant.type.container = Container::kLikely;
  if (term.kind == TermKind::kIri && !has_scheme(uri)) constant.fallback = "http://" + uri;
  return make_expr(std::move(constant));
}

std::optional<Step> Names::builtin_collection(const Node& name) {
  if (name.kind == Kind::kPrefixedName || name.kind == Kind::kUri) {
    const std::string uri = resource(name)->text;
    if (uri == vocabulary::kResource) return Step{step::Described{}};
    if (uri == vocabulary::kLiteral) return Step{step::Listed{Hierarchy::kClass, List::kLiteralTypes}};
  }
  if (name.kind != Kind::kName || name.quoted) return std::nullopt;
  // A store's own Property or Resource keeps its name if it has an extent to show.
  const auto means = [&](std::string_view builtin) {
    if (ascii::lower(name.text) != ascii::lower(builtin)) return false;
    if (builtin == ascii::lower(builtin)) return true;
    const std::vector<Entry>& entries = entries_named(name.text);
    return std::none_of(entries.begin(), entries.end(), [&](const Entry& entry) {
      return !entry.builtin && (name.text != builtin || !schema_.extent(entry, false).scans.empty());
    });
  };
  if (means("Resource")) return Step{step::Described{}};
  for (const Listing& listing : kListings) {
    if (means(listing.name)) return Step{listing.listed};
  }
  return std::nullopt;
}

Error Names::unknown(const Node& name) {
  Error error(sqlstate::kUndefinedObject, fmt::format("no class or property is named {}", quoted(name)));
  const std::string local(name.kind == Kind::kUri ? vocabulary::local_name(name.text) : name.text);
  if (const std::vector<Entry>& alike = entries_named(local); !alike.empty()) {
    error.hint = fmt::format("Did you mean <{}>?", utf8::excerpt(alike.front().uri));
  } else if (const auto nearest = schema_.catalog().nearest_name(local)) {
    // Without them, a dash is a minus sign.
    const char* quote = nearest->find_first_of("-. ") == std::string::npos ? "\"" : "`";
    error.hint = fmt::format("Did you mean {0}{1}{0}?", quote, utf8::excerpt(*nearest));
  }
  return std::move(error).at(name.offset);
}

rql::Knowledge knowledge_of(Catalog& catalog) {
  return {[&catalog](std::string_view prefix) { return catalog.namespace_or_standard(prefix).has_value(); },
          [&catalog](std::string_view name) {
            return !catalog.entries_named(name).empty() || vocabulary::standard_name(name) ||
                   catalog.views().contains(std::string(name));
          }};
}

bool is_name(const Node& node) {
  return node.kind == Kind::kName || node.kind == Kind::kPrefixedName || node.kind == Kind::kUri;
}

bool is_class_variable(const Node& node) {
  return node.kind == Kind::kClassVariable || node.kind == Kind::kTypeVariable;
}

bool is_variable_form(const Node& node) {
  return node.kind == Kind::kName || is_class_variable(node) || node.kind == Kind::kPropertyVariable;
}

std::string quoted(const Node& name) {
  const std::string prefix = name.qualifier.empty() && name.kind != Kind::kPrefixedName
                                 ? ""
                                 : name.qualifier + (name.kind == Kind::kSqlCall ? "." : ":");
  return fmt::format("\"{}\"", utf8::excerpt(prefix + name.text));
}

}  // namespace rqlstore::planner::from_rql
