#include "planner/sparql/update.h"

#include <algorithm>

#include <fmt/core.h>

#include "parser/sparql/parse.h"
#include "planner/sparql/parameters.h"
#include "planner/sparql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner {

using namespace from_sparql;
using Action = UpdateOperation::Action;

SparqlUpdate::SparqlUpdate(Request request)
    : request_(std::move(request)), tree_(sparql::parse_update(request_.query)) {
  check_parameters(tree_, request_);
  prologue_.base = request_.protocol.base;
}

std::optional<UpdateOperation> SparqlUpdate::next(Catalog& catalog) {
  Names names(prologue_, catalog);
  const std::vector<const Node*>& parts = tree_.root->children;
  while (position_ < parts.size() && names.declare(*parts[position_])) ++position_;
  if (position_ == parts.size()) return std::nullopt;
  const Node& node = *parts[position_++];
  const auto graph = [&](const Node* name) {
    return name && name->kind != Kind::kPunctuation ? names.iri(*name) : "";
  };

  UpdateOperation operation;
  operation.is_silent = node.silent;
  operation.offset = node.offset;
  if (node.kind == Kind::kModify && node.text == "data") {
    read_data(node, names, operation);
  } else if (node.kind == Kind::kModify) {
    operation.changes = changes_again(catalog);
  } else if (node.kind == Kind::kManage) {
    operation.action = node.text == "create"  ? Action::kCreate
                       : node.text == "clear" ? Action::kClear
                                              : Action::kDrop;
    operation.target = graph(&node[0]);
    if (operation.target.empty() && node[0].text != "default")
      operation.scope = node[0].text == "all" ? UpdateOperation::Scope::kAll : UpdateOperation::Scope::kNamed;
  } else {
    operation.action = node.kind == Kind::kLoad ? Action::kLoad
                       : node.text == "add"     ? Action::kAdd
                       : node.text == "copy"    ? Action::kCopy
                                                : Action::kMove;
    operation.source = graph(&node[0]);
    operation.target = graph(node.children[1]);
  }
  return operation;
}

Translation SparqlUpdate::changes_again(Catalog& catalog) {
  Names names(prologue_, catalog);
  Schema schema(catalog);
  Translator translator(request_, schema, names, &tree_);
  return translator.translate_modify(*tree_.root->children[position_ - 1]);
}

void SparqlUpdate::read_data(const Node& modify, Names& names, UpdateOperation& operation) {
  const bool inserts = modify.children[sparql::kInsert] != nullptr;
  operation.action = inserts ? Action::kInsertData : Action::kDeleteData;
  const auto term = [&](const Slot& slot) {
    if (slot.sort == Slot::Sort::kConstant) return slot.text;
    const auto [position, number] = blanks_.try_emplace(slot.text, position_, blanks_.size()).first->second;
    if (position == position_) return fmt::format("_:{}x{}", unique_, number);
    throw misuse(*slot.node,
                 fmt::format("blank node {} is also used in another INSERT DATA", utf8::excerpt(slot.text)));
  };
  const Allowed allowed{inserts ? "INSERT DATA" : "DELETE DATA", false, inserts, true};
  for (const TriplePattern& triple :
       expand_template(modify[inserts ? sparql::kInsert : sparql::kDelete], names, allowed)) {
    if (triple.subject.node->kind == Kind::kLiteral)
      throw misuse(*triple.subject.node, "a subject cannot be a literal");
    operation.data.push_back({term(triple.subject), triple.predicate.text, term(triple.object),
                              triple.graph ? names.iri(*triple.graph) : ""});
  }
}

bool SparqlUpdate::is_of_whole_graphs() const {
  const auto has = [this](Kind kind) {
    return std::ranges::count(tree_.root->children, kind, &Node::kind) > 0;
  };
  return !has(Kind::kModify) || has(Kind::kLoad) || has(Kind::kManage) || has(Kind::kTransfer);
}

}  // namespace rqlstore::planner
