// rdf_validate.
#include "api/arguments.h"
#include "pg/row_stream.h"
#include "pg/settings.h"
#include "reasoner/validation/validator.h"
#include "store/catalogue/options.h"

using namespace rqlstore;
using validation::Validator;

namespace {

class ViolationStream : public pg::RowStream {
 public:
  ViolationStream(store::Store store, Validator::Finds finds) : validator_(std::move(store), finds) {}

  bool next(std::span<NullableDatum> fields) override {
    if (!validator_.next()) return false;

    const auto term = [this](Validator::Column column) {
      return validator_.has(column) ? pg::field(pg::term_datum(validator_.term(column))) : pg::kNull;
    };
    constexpr std::array kSeverities = {"error", "warning", "info"};
    fields[0] = pg::text_field(kSeverities.at(static_cast<size_t>(validator_.check().severity)));
    fields[1] = pg::text_field(validator_.check().rule);
    fields[2] = term(Validator::kSubject);
    fields[3] = term(Validator::kPredicate);
    fields[4] = term(validator_.object_column());
    fields[5] = pg::text_field(validator_.message());
    return true;
  }
  void close() override { validator_.close(); }

 private:
  Validator validator_;
};

}  // namespace

RQLSTORE_FUNCTION(rdf_validate) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    // The store is the last argument of both forms.
    const bool wants_profiles = PG_NARGS() > 1 && api::flag_argument(fcinfo, 0);
    const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, PG_NARGS() - 1));
    store::require_all_triples(store, "validate", pg::kRead);
    return std::make_unique<ViolationStream>(
        store, wants_profiles ? Validator::Finds::kAllAndProfiles : Validator::Finds::kAll);
  });
}
