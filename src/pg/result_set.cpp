#include <algorithm>

#include "pg/result_set.h"

extern "C" {
#include <funcapi.h>
#include <utils/tuplestore.h>
}

namespace rqlstore::pg {

ResultSet::ResultSet(FunctionCallInfo fcinfo, Columns columns)
    : result_(reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo)) {
  // A function of any record would be given its caller's own descriptor, which the caller then frees.
  call([=] { InitMaterializedSRF(fcinfo, columns == Columns::kAsCalled ? MAT_SRF_USE_EXPECTED_DESC : 0); });
  values_.resize(result_->setDesc->natts);
  nulls_ = std::make_unique<bool[]>(values_.size());
}

void ResultSet::add(std::span<const NullableDatum> fields) {
  if (fields.size() != values_.size()) throw Error(sqlstate::kInternalError, "a row does not fit its result");
  for (size_t i = 0; i < fields.size(); ++i) {
    values_[i] = fields[i].value;
    nulls_[i] = fields[i].isnull;
  }
  call([this] { tuplestore_putvalues(result_->setResult, result_->setDesc, values_.data(), nulls_.get()); });
}

void ResultSet::add_all(Cursor& cursor) {
  const std::vector<Oid> types = cursor.column_types();
  for (size_t i = 0; i < std::min(types.size(), values_.size()); ++i) {
    if (types[i] != TupleDescAttr(result_->setDesc, i)->atttypid)
      throw Error(sqlstate::kDataCorrupted, "a table of the store is not as rqlstore made it");
  }
  while (const Row* row = cursor.next()) add(row->fields());
}

}  // namespace rqlstore::pg
