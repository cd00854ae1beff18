#include "shacl/plan.h"

#include <span>

#include <fmt/format.h>

#include "loader/load.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "query/statement.h"
#include "query/union_triples.h"
#include "store/read/match.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"
#include "unions/union_catalog.h"

namespace rqlstore::shacl {

namespace {

using planner::Graphs;
using planner::shacl::Translator;

constexpr size_t kMostTranslations = 2000;
constexpr size_t kLongestList = 20000;

Graphs graphs_for(const GraphName& name, Graphs::Sort sort) {
  if (name.empty()) return {sort == Graphs::Sort::kOthers ? sort : Graphs::Sort::kUnnamed, {}, true};
  return {sort, {planner::make_constant(TermView::resource(name))}, true};
}

std::unique_ptr<store::StoreCatalog> catalog_of(const store::Store& store) {
  // A parent's table has copies of rows, which have no graphs.
  return unions::catalog_of(store, unions::find_union(store), query::Inheritance::kAvoided);
}

void for_each_row(const store::Store& store, const query::Call& call,
                  const query::TranslationPtr& translation, const pg::RowHandler& on_row) {
  const pg::ScratchMemory memory;
  pg::Cursor cursor =
      query::open_cursor(store, [&](query::Inheritance) { return query::statement_of(call, translation); });
  for (pg::ScratchMemory row_memory; const pg::Row* row = cursor.next(); row_memory.reset()) on_row(*row);
}

}  // namespace

void require_graph(const store::Store& store, const GraphName& name) {
  if (!name.empty() && !query::has_graph(store, name))
    throw Error(sqlstate::kUndefinedObject, fmt::format("the store has no graph <{}>", utf8::excerpt(name)));
}

Plan::Plan(const store::Store& store, const GraphName& shapes, const std::optional<GraphName>& data)
    : data_{
          graphs_for(data.value_or(shapes), data ? Graphs::Sort::kOne : Graphs::Sort::kOthers), {}, shapes} {
  planner::shacl::ShapesGraph graph;
  if (unions::find_union(store)) {
    for_each_triple(store, graphs_for(shapes, Graphs::Sort::kOne), "",
                    [&](const pg::Row& row) { graph.add(row.text(0), row.text(1), row.text(2)); });
  } else {
    // This leaves out the tables that have no named graphs, which are mostly the large ones.
    store::Matches matches(store, {{}, {}, {}, shapes});
    while (const auto triple = matches.next()) graph.add(triple->subject, triple->predicate, triple->object);
    matches.close();
  }
  compile(store, graph);
}

Plan::Plan(const store::Store& store, const read::Source& document, const std::optional<GraphName>& data)
    : data_{data ? graphs_for(*data, Graphs::Sort::kOne) : Graphs{.asserted_only = true}} {
  planner::shacl::ShapesGraph graph;
  loader::read_batches(store, document, {},
                       [&](const loader::ReaderThread::News& news, const store::DeclaredPrefixes& prefixes) {
                         for (const auto& [prefix, uris] : prefixes) namespaces_.emplace(prefix, uris[0]);
                         if (!news.batch) return;
                         const store::Batch& batch = *news.batch;
                         for (const store::Batch::Run& run : batch.runs()) {
                           for (const store::Batch::Triple& triple : run.triples)
                             graph.add(batch.resource(triple.subject), batch.predicate_of(run),
                                       batch.object_of(triple));
                         }
                       });
  compile(store, graph);
}

void Plan::for_each_triple(const store::Store& store, const Graphs& graphs, std::string_view predicate,
                           const pg::RowHandler& on_row) {
  const planner::shacl::DataGraph source{graphs};
  for_each_row(store, {},
               std::make_shared<planner::Translation>(
                   Translator(source, namer_, {}, *catalog_of(store)).triples(predicate)),
               on_row);
}

void Plan::compile(const store::Store& store, const planner::shacl::ShapesGraph& graph) {
  namespaces_.merge(unions::namespaces_of(store));
  namespaces_.emplace("sh", RQLSTORE_SH);
  prefixes_.emplace(namespaces_, exporting::Prefixes::Syntax::kTurtle);
  for_each_triple(store, data_.graphs, vocabulary::kSubClassOf,
                  [&](const pg::Row& row) { data_.subclasses.emplace(row.text(2), row.text(0)); });
  shapes_ = std::make_unique<planner::shacl::Shapes>(graph, namer_, pg::check_interrupts);
  unknown_terms_ = planner::shacl::unknown_terms(graph);
  const auto catalog = catalog_of(store);
  dependencies_ =
      std::make_unique<Dependencies>(*shapes_, data_, [&](const Shape& shape, const Constraint& constraint) {
        return Translator(data_, namer_, {}, *catalog).readings(shape, constraint);
      });
  for (const Shape& shape : shapes())
    checks_.push_back(shape.targets.empty() ? std::vector<Check>()
                                            : planner::shacl::checks_of(shape, namer_));
}

void Plan::warn_of_idle_shapes() const {
  constexpr size_t kMostWarnings = 20;
  if (std::ranges::all_of(shapes(), [](const Shape& shape) { return shape.targets.empty(); }))
    pg::warning("no shape has a target, so nothing is checked");
  for (const std::string& term :
       std::span(unknown_terms_).first(std::min(unknown_terms_.size(), kMostWarnings)))
    pg::warning(fmt::format("{} is not in SHACL Core or SHACL-SPARQL, and has no effect", namer_(term)));
}

std::string Plan::name(const std::string& term) {
  constexpr size_t kLongest = 200;
  TermView shown = decode(term);
  const std::string start = utf8::excerpt(shown.text, kLongest);
  if (shown.text.size() > kLongest) shown.text = start;
  if (shown.kind == TermKind::kBlank || !prefixes_) return to_ntriples(shown);
  std::string text;
  prefixes_->append_term(text, shown);
  return text;
}

void Plan::run(const store::Store& store, std::string key, Focus focus, const Nodes& nodes,
               const Translate& translate,
               const std::function<void(const pg::Row&, const planner::Translation&)>& on_row) {
  key += static_cast<char>('a' + static_cast<int>(focus));
  for (size_t first = 0; first < (focus == Focus::kTargets ? 1 : nodes.size()); first += kLongestList) {
    query::Call call;
    call.parameters.emplace();
    if (focus != Focus::kTargets) {
      const std::span part = std::span(nodes).subspan(first, std::min(kLongestList, nodes.size() - first));
      (*call.parameters)[planner::shacl::kListName] = {{part.begin(), part.end()}, true};
    }
    const planner::Request request = query::request_for(call);
    std::string full_key = fmt::format("{} {}", key, request.rewrites);
    for (const auto& [name, type] : request.parameters)
      full_key += fmt::format(" {} {}", type.member_kinds, type.rough_length);
    if (translations_.size() == kMostTranslations) translations_.clear();
    if (!translations_.contains(full_key)) {
      const auto catalog = catalog_of(store);
      Translator translator(data_, namer_, request, *catalog);
      std::optional<planner::Translation> made = translate(translator);
      translations_[full_key] =
          made ? std::make_shared<const planner::Translation>(std::move(*made)) : nullptr;
    }
    if (const query::TranslationPtr translation = translations_[full_key])
      for_each_row(store, call, translation, [&](const pg::Row& row) { on_row(row, *translation); });
  }
}

Nodes Plan::failing(const store::Store& store, const Shape& shape,
                    const std::vector<const Constraint*>& constraints, Focus focus, const Nodes& nodes) {
  std::string key = fmt::format("failing {}", shape.number);
  for (const Constraint* constraint : constraints)
    key += fmt::format(" {}", constraint - shape.constraints.data());
  Nodes found;
  run(
      store, std::move(key), focus, nodes,
      [&](Translator& translator) { return translator.failing(shape, constraints, focus); },
      [&](const pg::Row& row, const planner::Translation&) { found.emplace_back(row.text(0)); });
  return found;
}

void Plan::follow(const store::Store& store, const Shape& shape, Focus focus, const Nodes& nodes,
                  const planner::shacl::Path* path, bool is_backward,
                  const std::function<void(std::string_view, std::string_view)>& on_pair) {
  if (path == nullptr && focus == Focus::kListed) {
    for (const std::string& node : nodes) on_pair(node, node);
    return;
  }
  run(
      store, fmt::format("linked {} {} {}", shape.number, fmt::ptr(path), is_backward), focus, nodes,
      [&](Translator& translator) { return translator.linked(shape, focus, path, is_backward); },
      [&](const pg::Row& row, const planner::Translation&) { on_pair(row.text(0), row.text(1)); });
}

}  // namespace rqlstore::shacl
