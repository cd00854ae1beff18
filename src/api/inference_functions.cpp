// Inference levels, rules and derivations.
#include <fmt/core.h>

#include "api/arguments.h"
#include "pg/memory.h"
#include "pg/result_set.h"
#include "query/error_position.h"
#include "reasoner/builtins.h"
#include "reasoner/explain.h"
#include "reasoner/reasoner.h"
#include "reasoner/rule_set.h"
#include "store/catalogue/options.h"
#include "types/utf8.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/array.h>
}

using namespace rqlstore;
using reasoner::Level;

namespace {

// Runs `change`, which alters the level or the rules and returns by how many, and infers anew.
int64_t change_rules(store::Store store, std::optional<Level> new_level,
                     const std::function<int64_t(const store::Store&)>& change) {
  store::Writer writer(std::move(store));
  auto reasoner = std::make_unique<reasoner::Reasoner>(writer);
  const int64_t count = change(writer.store());
  if (count == 0) return 0;
  reasoner->note_new_rules(new_level.value_or(reasoner::level_named(writer.store().inference())));
  writer.attach(std::move(reasoner));
  writer.finish();
  return count;
}

std::vector<rules::Rule> read_with_position(const store::Store& store, const std::string& text) {
  query::Call call;
  call.text = text;
  return query::with_error_position(call, [&] { return reasoner::read_rules(store, text); });
}

Datum integers_datum(const std::vector<int32_t>& integers) {
  std::vector<Datum> elements(integers.begin(), integers.end());
  return pg::call([&] {
    return PointerGetDatum(construct_array(elements.data(), static_cast<int>(elements.size()), INT4OID,
                                           sizeof(int32_t), true, TYPALIGN_INT));
  });
}

}  // namespace

RQLSTORE_FUNCTION(rdf_set_inference) {
  const Level level = reasoner::level_named(pg::required_argument(fcinfo, 0, "level"));
  change_rules(store::Store::open_or_create(pg::settings::store_name(fcinfo, 1)), level,
               [level](const store::Store& store) {
                 if (level > Level::kHierarchy)
                   store::require_all_triples(store, "infer more than the hierarchy in", pg::kWrite);
                 if (reasoner::level_named(store.inference()) == level) return 0;
                 reasoner::save_level(store, level);
                 return 1;
               });
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_add_rules) {
  const std::string text(pg::required_argument(fcinfo, 0, "rules"));
  PG_RETURN_INT64(change_rules(store::Store::open_or_create(pg::settings::store_name(fcinfo, 1)),
                               std::nullopt, [&](const store::Store& store) {
                                 store::require_all_triples(store, "add rules to", pg::kWrite);
                                 if (reasoner::level_named(store.inference()) == Level::kNone)
                                   pg::notice("rules do not apply while the inference level is none");
                                 return reasoner::save_rules(store, read_with_position(store, text));
                               }));
}

RQLSTORE_FUNCTION(rdf_drop_rules) {
  PG_RETURN_INT64(change_rules(store::Store::open_for_writing(pg::settings::store_name(fcinfo, 1)),
                               std::nullopt, [&](const store::Store& store) {
                                 return reasoner::delete_rules(store, pg::optional_argument(fcinfo, 0));
                               }));
}

RQLSTORE_FUNCTION(rdf_rules) {
  pg::ResultSet result(fcinfo);
  const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, 1));
  for (const auto& [name, text] : reasoner::stored_rules(store, pg::kRead))
    result.add(std::array{pg::text_field(name), pg::kNull, pg::text_field(text)});
  for (const Level level : {Level::kHierarchy, Level::kRdfs, Level::kOwlRl}) {
    if (!api::flag_argument(fcinfo, 0) || level > reasoner::level_named(store.inference())) break;
    for (const rules::Rule& rule : reasoner::rules_of(level))
      result.add(std::array{pg::text_field(rule.name), pg::text_field(reasoner::name_of(level)),
                            pg::text_field(rule.text)});
  }
  return 0;
}

RQLSTORE_FUNCTION(rdf_why) {
  pg::ResultSet result(fcinfo);
  const auto subject = api::resource_argument(fcinfo, 0, "subject");
  const auto predicate = api::resource_argument(fcinfo, 1, "predicate");
  const auto object = pg::optional_argument(fcinfo, 2);
  if (!subject || !predicate || !object)
    throw Error(sqlstate::kNullValueNotAllowed, "subject, predicate and object must not be null");
  const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, 3));
  store::require_own_triples(store, "explain a triple of", pg::kRead);
  api::warn_of_prefixed_names(fcinfo, store);
  int32_t number = 0;
  for (const reasoner::Step& step : reasoner::explain(store, {*subject, *predicate, *object})) {
    const auto term = [&step](size_t place) { return pg::field(pg::bytes_datum(step.triple.at(place))); };
    result.add(std::array{pg::field(Int32GetDatum(++number)), pg::field(Int32GetDatum(step.depth)), term(0),
                          term(1), term(2), pg::text_field(step.rule),
                          pg::field(integers_datum(step.premises))});
  }
  return 0;
}

RQLSTORE_FUNCTION(rdf_rule_builtin) {
  const std::string_view name = pg::required_argument(fcinfo, 0, "name");
  const std::vector<std::string_view> members = pg::members_of(PG_GETARG_DATUM(1));
  const auto count = static_cast<int>(members.size());
  const reasoner::Builtin* builtin = reasoner::find_builtin(name);
  if (builtin == nullptr || builtin->evaluate == nullptr ||
      count + (builtin->computes() ? 1 : 0) < builtin->least_arguments) {
    throw Error(sqlstate::kUndefinedFunction,
                fmt::format("no built-in \"{}\" takes {} inputs", utf8::excerpt(name), count));
  }
  std::vector<TermView> inputs;
  inputs.reserve(members.size());
  for (const std::string_view member : members) inputs.push_back(decode(member));
  auto& site = pg::call_site_state<sparql::CallSite>(fcinfo, pg::check_interrupts);
  const sparql::Result result = builtin->evaluate({name, inputs, site});
  if (!result) PG_RETURN_NULL();
  return pg::bytes_datum(*result);
}
