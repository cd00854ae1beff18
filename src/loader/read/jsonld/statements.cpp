#include "loader/read/jsonld/statements.h"

#include <algorithm>

#include <fmt/core.h>

#include "types/iri.h"
#include "types/vocabulary.h"

namespace rqlstore::read::jsonld {

void Statements::read(const ContextPtr& context, const Json& json, bool is_item, uint64_t scope) {
  scope_ = scope;
  read_top(context, json, "", !is_item);
}

void Statements::read_top(const ContextPtr& context, const Json& json, Graph graph, bool is_document) {
  place_ = json.place;
  try {
    Expansion expansion(document_, contexts_, dropped_keys_);
    for (const Item& item : expansion.expand(context, json))
      is_document&& item.keys == Item::kGraph ? read_graph(item, graph) : void(node(item, graph));
  } catch (const Malformed& fault) {
    if (document_.mode() != Mode::kSkip) throw;
    document_.sink().skipped(
        fmt::format("{}; the object on line {} is skipped", fault.message, json.place.line));
  }
}

void Statements::read_graph(const Item& item, Graph graph) {
  const auto read_member = [&](const Json& member) { read_top(item.graph_context, member, graph, false); };
  if (item.graph == nullptr) {
    for (const Item& member : item.members) {
      if (member.is_node()) node(member, graph);
    }
  } else if (item.graph->unread) {
    (*item.graph->unread)(false, read_member);
  } else {
    std::ranges::for_each(item.graph->as_array(), read_member);
  }
}

std::string Statements::checked(std::string name) {
  if (name.starts_with("_:")) {
    document_.labelled_blank(name, fmt::format("{}-{}", scope_, name.substr(2)));
    return name;
  }
  const bool is_malformed =
      iri::find_forbidden(name) != std::string::npos || name.find('#') != name.rfind('#');
  if (has_scheme(name) && (!is_malformed || !document_.is_strict())) {
    document_.check_iri(name);
    return name;
  }
  document_.warn(
      fmt::format("{} is no absolute IRI; the statements that have it are left out", in_quotes(name)));
  return {};
}

std::string Statements::node(const Item& item, Graph graph) {
  place_ = item.source->place;
  std::string name;
  item.has(Item::kId) ? void(name = checked(item.id)) : document_.fresh_blank(name);
  for (const std::string& type : item.types)
    emit(name, vocabulary::kType, TermView::resource(checked(type)), graph);
  for (const Property& property : item.properties) {
    std::string predicate = checked(property.iri);
    if (predicate.starts_with("_:")) {
      document_.warn(fmt::format("the blank node {} cannot be a predicate; its statements are left out",
                                 in_quotes(property.iri)));
      predicate.clear();
    }
    for (const Item& value : property.values)
      property.is_reverse ? emit(node(value, graph), predicate, TermView::resource(name), graph)
                          : link(name, predicate, value, graph);
  }
  for (const Item& other : item.included) node(other, graph);
  if (item.has(Item::kGraph)) read_graph(item, name.empty() ? Graph() : name);
  return name;
}

std::string Statements::list(const Item& item, Graph graph) {
  std::vector<std::string> cells(item.members.size());
  for (std::string& cell : cells) document_.fresh_blank(cell);
  cells.emplace_back(RQLSTORE_RDF "nil");
  for (size_t i = 0; i < item.members.size(); ++i) {
    link(cells[i], RQLSTORE_RDF "first", item.members[i], graph);
    emit(cells[i], RQLSTORE_RDF "rest", TermView::resource(cells[i + 1]), graph);
  }
  return cells[0];
}

void Statements::link(const std::string& subject, std::string_view predicate, const Item& object,
                      Graph graph) {
  place_ = object.source->place;
  if (OwnedTerm term; object.has(Item::kValue)) {
    if (literal(object, term)) emit(subject, predicate, term.view(), graph);
  } else if (object.is_node()) {
    emit(subject, predicate, TermView::resource(node(object, graph)), graph);
  } else if (!subject.empty() && !predicate.empty()) {
    emit(subject, predicate, TermView::resource(list(object, graph)), graph);
  }
}

bool Statements::literal(const Item& item, OwnedTerm& out) {
  const Json::Kind kind = item.value != nullptr ? item.value->kind : Json::Kind::kString;
  const bool is_json = !item.types.empty() && item.types[0] == "@json";
  out = {true, item.value != nullptr ? item.value->text : item.id,
         is_json || item.types.empty() ? "" : checked(item.types[0]), item.language};
  if (!is_json && !item.types.empty() && !has_scheme(out.datatype)) return false;
  std::string_view usual_type;
  if (is_json) {
    append_canonical(out.text = "", *item.value);
    usual_type = RQLSTORE_RDF "JSON";
  } else if (kind == Json::Kind::kNumber) {
    const auto integer = out.datatype == RQLSTORE_XSD "double" ? std::nullopt : integer_form(out.text);
    out.text = integer ? *integer : double_form(out.text);
    usual_type = integer ? RQLSTORE_XSD "integer" : RQLSTORE_XSD "double";
  } else if (kind != Json::Kind::kString) {
    out.text = kind == Json::Kind::kTrue ? "true" : "false";
    usual_type = RQLSTORE_XSD "boolean";
  }
  if (out.datatype.empty()) out.datatype = usual_type;
  if (!out.datatype.empty()) out.language.clear();
  if (out.language.empty()) return true;
  std::string mended = out.language;
  if (!document_.is_strict()) std::ranges::replace(mended, '_', '-');
  if (is_language_tag(mended)) return document_.check_language(out.language), true;
  document_.warn(fmt::format("{} is not a language tag; its statement is left out", in_quotes(out.language)));
  return false;
}

void Statements::emit(std::string_view subject, std::string_view predicate, const TermView& object,
                      Graph graph) {
  if (graph && !subject.empty() && !predicate.empty() && (object.is_literal() || !object.text.empty()))
    document_.emit(subject, predicate, object, *graph);
}

}  // namespace rqlstore::read::jsonld
