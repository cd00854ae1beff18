// Inference levels, rules and derivations.
#include <fmt/core.h>

#include "api/arguments.h"
#include "pg/memory.h"
#include "pg/row_stream.h"
#include "query/error_position.h"
#include "reasoner/builtins.h"
#include "reasoner/explain.h"
#include "reasoner/reasoner.h"
#include "reasoner/rule_set.h"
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

// Gives a row for each item.
template <typename Item>
class ItemStream : public pg::RowStream {
 public:
  using Fill = void (*)(const Item&, int32_t number, std::span<NullableDatum>);
  ItemStream(std::vector<Item> items, Fill fill) : items_(std::move(items)), fill_(fill) {}

  bool next(std::span<NullableDatum> fields) override {
    if (next_ == items_.size()) return false;
    ++next_;
    fill_(items_[next_ - 1], static_cast<int32_t>(next_), fields);
    return true;
  }

 private:
  std::vector<Item> items_;
  Fill fill_;
  size_t next_ = 0;
};

void fill_step(const reasoner::Step& step, int32_t number, std::span<NullableDatum> fields) {
  fields[0] = pg::field(Int32GetDatum(number));
  fields[1] = pg::field(Int32GetDatum(step.depth));
  for (size_t i = 0; i < step.triple.size(); ++i) fields[2 + i] = pg::field(pg::bytes_datum(step.triple[i]));
  fields[5] = pg::field(pg::text_datum(step.rule));
  std::vector<Datum> premises(step.premises.begin(), step.premises.end());
  fields[6] = pg::field(pg::call([&] {
    return PointerGetDatum(construct_array(premises.data(), static_cast<int>(premises.size()), INT4OID,
                                           sizeof(int32_t), true, TYPALIGN_INT));
  }));
}

using ListedRule = std::array<std::string, 3>;

void fill_rule(const ListedRule& rule, int32_t /*number*/, std::span<NullableDatum> fields) {
  for (size_t i = 0; i < rule.size(); ++i)
    fields[i] = rule[i].empty() ? pg::kNull : pg::field(pg::text_datum(rule[i]));
}

}  // namespace

RQLSTORE_FUNCTION(rdf_set_inference) {
  const Level level = reasoner::level_named(pg::required_argument(fcinfo, 0, "level"));
  change_rules(store::Store::open_or_create(pg::settings::store_name(fcinfo, 1)), level,
               [level](const store::Store& store) {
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
  return pg::stream_rows(fcinfo, [fcinfo] {
    const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, 1));
    std::vector<ListedRule> listed;
    for (const auto& [name, text] : reasoner::stored_rules(store, pg::Table::Access::kRead))
      listed.push_back({name, "", text});
    for (const Level level : {Level::kHierarchy, Level::kRdfs, Level::kOwlRl}) {
      if (!api::flag_argument(fcinfo, 0) || level > reasoner::level_named(store.inference())) break;
      for (const rules::Rule& rule : reasoner::rules_of(level))
        listed.push_back({rule.name, std::string(reasoner::name_of(level)), rule.text});
    }
    return std::make_unique<ItemStream<ListedRule>>(std::move(listed), fill_rule);
  });
}

RQLSTORE_FUNCTION(rdf_why) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    const auto subject = api::resource_argument(fcinfo, 0, "subject");
    const auto predicate = api::resource_argument(fcinfo, 1, "predicate");
    const auto object = pg::optional_argument(fcinfo, 2);
    if (!subject || !predicate || !object)
      throw Error(sqlstate::kNullValueNotAllowed, "subject, predicate and object must not be null");
    const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, 3));
    return std::make_unique<ItemStream<reasoner::Step>>(
        reasoner::explain(store, {*subject, *predicate, *object}), fill_step);
  });
}

RQLSTORE_FUNCTION(rdf_rule_builtin) {
  const std::string_view name = pg::required_argument(fcinfo, 0, "name");
  Datum* elements = nullptr;
  int count = 0;
  pg::call([&] {
    ArrayType* array = PG_GETARG_ARRAYTYPE_P(1);
    deconstruct_array(array, ARR_ELEMTYPE(array), -1, false, TYPALIGN_INT, &elements, nullptr, &count);
  });
  const reasoner::Builtin* builtin = reasoner::find_builtin(name);
  if (builtin == nullptr || builtin->evaluate == nullptr ||
      count + (builtin->computes() ? 1 : 0) < builtin->least_arguments) {
    throw Error(sqlstate::kUndefinedFunction,
                fmt::format("no built-in \"{}\" takes {} inputs", utf8::excerpt(name), count));
  }
  std::vector<TermView> inputs;
  for (const Datum element : std::span(elements, count)) inputs.push_back(pg::term_of(element));
  FmgrInfo* site = fcinfo->flinfo;
  if (site->fn_extra == nullptr)
    site->fn_extra = pg::make_in<sparql::CallSite>(site->fn_mcxt, pg::check_interrupts);
  const sparql::Result result =
      builtin->evaluate({name, inputs, *static_cast<sparql::CallSite*>(site->fn_extra)});
  if (!result) PG_RETURN_NULL();
  return pg::bytes_datum(*result);
}
