#include "pg/json.h"

extern "C" {
#include <utils/jsonb.h>
}

namespace rqlstore::pg {

JsonReader::JsonReader(Datum jsonb) {
  Jsonb* plain = call([jsonb] { return DatumGetJsonbP(jsonb); });
  iterator_ = call([plain] { return JsonbIteratorInit(&plain->root); });
  is_scalar_ = JB_ROOT_IS_SCALAR(plain);
}

JsonReader::Event JsonReader::next() {
  JsonbValue value;
  const JsonbIteratorToken token = call([&] { return JsonbIteratorNext(&iterator_, &value, false); });
  switch (token) {
    case WJB_DONE:
      return Event::kEnd;
    case WJB_BEGIN_OBJECT:
      return Event::kBeginObject;
    case WJB_END_OBJECT:
      return Event::kEndObject;
    // PostgreSQL stores a lone scalar as an array of one.
    case WJB_BEGIN_ARRAY:
      return is_scalar_ ? next() : Event::kBeginArray;
    case WJB_END_ARRAY:
      return is_scalar_ ? Event::kEnd : Event::kEndArray;
    default:
      break;
  }
  switch (value.type) {
    case jbvString:
      text_ = std::string_view(value.val.string.val, value.val.string.len);
      return token == WJB_KEY ? Event::kKey : Event::kString;
    case jbvNumeric:
      scalar_ = NumericGetDatum(value.val.numeric);
      return Event::kNumber;
    case jbvBool:
      scalar_ = BoolGetDatum(value.val.boolean);
      return Event::kBoolean;
    default:
      return Event::kNull;
  }
}

}  // namespace rqlstore::pg
