// Inference levels and rules.
#include <fmt/core.h>

#include "api/arguments.h"
#include "pg/session.h"
#include "store/writer.h"
#include "types/utf8.h"

using namespace rqlstore;

RQLSTORE_FUNCTION(rdf_set_inference) {
  const std::string_view level = pg::required_argument(fcinfo, 0, "level");
  if (level != "none" && level != "hierarchy") {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("unknown inference level \"{}\"", utf8::excerpt(level)));
  }
  store::Writer writer(store::Store::open_or_create(pg::settings::store_name(fcinfo, 1)));
  {
    const pg::AsOwner owner(writer.store().relid(store::Shape::kStore));
    pg::execute(fmt::format("UPDATE {} SET inference = $1", writer.store().table(store::Shape::kStore)),
                {level});
  }
  writer.note_catalogue_change();
  writer.finish();
  PG_RETURN_VOID();
}
