#include "query/sparql_update.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "loader/download.h"
#include "loader/imports.h"
#include "loader/load.h"
#include "pg/files.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "pg/subtransaction.h"
#include "planner/sparql/update.h"
#include "query/error_position.h"
#include "query/statement.h"
#include "remote/http.h"
#include "store/catalogue/options.h"
#include "store/read/default_graph.h"
#include "store/write/edit.h"
#include "store/write/graphs.h"
#include "types/ascii.h"
#include "types/utf8.h"

namespace rqlstore::query {
namespace {

using planner::UpdateOperation;
using Counts = store::Change::Counts;
using Action = UpdateOperation::Action;

std::string path_of(std::string_view iri) {
  const std::string lower = ascii::lower(iri);
  const size_t start = lower.starts_with("file://localhost/")                         ? 16
                       : lower.starts_with("file:///")                                ? 7
                       : lower.starts_with("file:/") && !lower.starts_with("file://") ? 5
                                                                                      : 0;
  if (start == 0) {
    throw Error(
        sqlstate::kFeatureNotSupported,
        fmt::format("cannot load <{}>: LOAD reads only file:, http: and https: IRIs", utf8::excerpt(iri)))
        .with_hint("Fetch the document yourself and pass it to rdf_load_text.");
  }
  std::string path;
  for (size_t at = start; at < iri.size(); ++at) {
    unsigned char byte = 0;
    const char* end = iri.data() + std::min(at + 3, iri.size());
    const bool is_escape = iri[at] == '%' && at + 2 < iri.size() &&
                           std::from_chars(iri.data() + at + 1, end, byte, 16).ptr == end && byte != 0;
    path += is_escape ? static_cast<char>(byte) : iri[at];
    if (is_escape) at += 2;
  }
  return path;
}

// Carries out one operation, on the store as the operations before it have left it.
class Executor {
 public:
  Executor(const Call& call, planner::SparqlUpdate& update, const store::Store& store,
           const UpdateOperation& operation)
      : call_(call), update_(update), store_(store), operation_(operation) {}

  Counts run() {
    switch (operation_.action) {
      case Action::kInsertData:
      case Action::kDeleteData:
        return change_data();
      case Action::kModify:
        return modify();
      case Action::kLoad:
        return operation_.is_silent ? load_if_possible() : load();
      case Action::kCreate:
        if (may_go_on(operation_.target, false)) store::list_graph(store_, operation_.target);
        return {};
      case Action::kClear:
      case Action::kDrop:
        return clear();
      default:
        return transfer();
    }
  }

 private:
  // Throws, unless the operation is SILENT, where the graph is not as it must be.
  bool may_go_on(const std::string& graph, bool must_exist) const {
    if (graph.empty() || store::has_graph(store_, graph) == must_exist) return true;
    if (operation_.is_silent) return false;
    throw Error(
        must_exist ? sqlstate::kUndefinedObject : sqlstate::kDuplicateObject,
        fmt::format("graph <{}> {}", utf8::excerpt(graph), must_exist ? "does not exist" : "already exists"))
        .at(operation_.offset);
  }

  Counts write(const std::function<Counts(store::Writer&)>& change) const {
    store::Writer writer(store_);
    const Counts counts = change(writer);
    writer.finish();
    return counts;
  }

  // Deletes that name no graph may be meant for all.
  Counts edit(const std::function<Counts(store::Writer&)>& change) const {
    const bool is_delete = operation_.action == Action::kDeleteData || operation_.action == Action::kModify;
    return write([&](store::Writer& writer) {
      if (is_delete && store::has_union_default_graph(store_)) writer.remove_from_all_graphs();
      return change(writer);
    });
  }

  Counts apply(store::Change& change) const {
    return edit([&](store::Writer& writer) { return change.apply(writer); });
  }

  Counts change_data() const {
    store::Change change;
    for (const auto& [subject, predicate, object, graph] : operation_.data) {
      const store::Change::Triple triple = {subject, predicate, object};
      operation_.action == Action::kInsertData ? change.add(triple, graph) : change.remove(triple, graph);
    }
    return apply(change);
  }

  Counts modify() const {
    return edit([&](store::Writer& writer) {
      // Where other writers can change the catalogue, each try is translated in its own snapshot.
      const bool is_translation_current = !store_.is_shared();
      return store::Change::find_and_apply(
          writer, [&](store::Change& change) { gather(change, is_translation_current); });
    });
  }

  void gather(store::Change& change, bool is_translation_current) const {
    const store::Store store = is_translation_current ? store_ : store::Store::open(store_.name());

    pg::Cursor cursor = open_cursor(store, [&](Inheritance inheritance) {
      if (is_translation_current)
        return statement_of(call_, std::make_shared<planner::Translation>(operation_.changes));
      store::StoreCatalog catalog(store, inheritance);
      return statement_of(call_, std::make_shared<planner::Translation>(update_.changes_again(catalog)));
    });

    for (pg::ScratchMemory row_memory; const pg::Row* row = cursor.next(); row_memory.reset()) {
      const store::Change::Triple triple = {row->text(0), row->text(1), row->text(2)};
      const std::string_view graph = row->is_null(3) ? "" : row->text(3);
      row->boolean(4) ? change.add(triple, graph) : change.remove(triple, graph);
    }
    cursor.close();
  }

  Counts load() const {
    std::optional<loader::Download> download;
    if (remote::is_url(operation_.source)) download.emplace(operation_.source);
    const std::string path = download ? "" : path_of(operation_.source);
    if (!download) pg::require_server_files();
    read::Options options;
    options.graph = operation_.target;
    const Counts counts = write([&](store::Writer& writer) {
      loader::Counts loaded =
          download ? download->load(writer, options)
                   : loader::load_source(writer, {read::Source::Kind::kPath, path, {}}, options);
      loader::load_imports(writer, options.mode, loaded);
      return Counts{loaded.added};
    });
    keep(operation_.target);
    return counts;
  }

  Counts load_if_possible() const {
    Counts counts;
    std::string failure;
    try {
      pg::in_subtransaction([&] { counts = load(); });
    } catch (const Error& error) {
      failure = error.message;
    }
    if (!failure.empty()) pg::notice("LOAD SILENT is skipped: " + failure);
    return counts;
  }

  void keep(const std::string& graph) const {
    if (!graph.empty()) store::list_graph(store_, graph);
  }

  Counts clear() const {
    using Scope = UpdateOperation::Scope;
    if (!may_go_on(operation_.target, true)) return {};
    const bool drops = operation_.action == Action::kDrop;
    const bool is_of_one = operation_.scope == Scope::kOne;
    const std::vector<Id> kept = is_of_one || drops ? std::vector<Id>() : store::named_graphs(store_);
    const Counts counts = write([&](store::Writer& writer) {
      store::Pattern pattern;
      if (is_of_one) pattern.graph = operation_.target;
      return Counts{0, is_of_one || operation_.scope == Scope::kAll ? store::remove_matching(writer, pattern)
                                                                    : store::empty_named_graphs(writer)};
    });
    if (!is_of_one) {
      store::list_only(store_, kept);
    } else if (!operation_.target.empty()) {
      drops ? store::unlist_graph(store_, operation_.target) : store::list_graph(store_, operation_.target);
    }
    return counts;
  }

  void for_each_asserted(const std::string& graph,
                         const std::function<void(const store::Change::Triple&)>& visit) const {
    store::Pattern pattern;
    pattern.graph = graph;
    store::Matches matches(store_, pattern);
    for (pg::ScratchMemory row_memory; const auto triple = matches.next(); row_memory.reset())
      visit({triple->subject, triple->predicate, triple->object});
    matches.close();
  }

  Counts transfer() const {
    const std::string& source = operation_.source;
    const std::string& target = operation_.target;
    if (!may_go_on(source, true) || source == target) return {};
    store::Change change;
    if (operation_.action != Action::kAdd) {
      for_each_asserted(target, [&](const auto& triple) { change.remove(triple, target); });
    }
    for_each_asserted(source, [&](const auto& triple) {
      change.add(triple, target);
      if (operation_.action == Action::kMove) change.remove(triple, source);
    });
    const Counts counts = apply(change);
    keep(target);
    if (operation_.action == Action::kMove && !source.empty()) store::unlist_graph(store_, source);
    return counts;
  }

  const Call& call_;
  planner::SparqlUpdate& update_;
  const store::Store& store_;
  const UpdateOperation& operation_;
};

Counts run_update(const Call& call) {
  planner::SparqlUpdate update(request_for(call));
  Counts counts;
  for (bool is_first = true; is_first || update.has_more(); is_first = false) {
    const pg::ScratchMemory memory;
    const store::Store store = update.is_of_whole_graphs()
                                   ? store::Store::open_or_create(call.store)
                                   : store::Store::open_or_create_to_change(call.store);
    if (is_first) {
      store::require_own_triples(store, "change the triples of", pg::kWrite);
      update.set_label(store::new_blank_label(store, call.text));
    }
    const pg::FreshSnapshot snapshot;
    store::StoreCatalog catalog(store, Inheritance::kAllowed);
    const std::optional<UpdateOperation> operation = update.next(catalog);
    if (!operation) break;
    const auto [added, removed] = Executor(call, update, store, *operation).run();
    counts = {counts.added + added, counts.removed + removed};
  }
  return counts;
}

}  // namespace

store::Change::Counts run_sparql_update(const Call& call) {
  return with_error_position(call, [&] { return run_update(call); });
}

}  // namespace rqlstore::query
