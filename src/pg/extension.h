#pragma once

#include <string>

#include "pg/guard.h"

namespace rqlstore::pg {

// Where the extension's objects are in this database. OIDs are invalid if it is not installed.
struct Extension {
  Oid schema = InvalidOid;
  std::string quoted_schema;
  Oid uri_type = InvalidOid;
  Oid literal_type = InvalidOid;
  Oid term_type = InvalidOid;
  Oid query_type = InvalidOid;
  Oid uri_key_function = InvalidOid;

  // The function of this name, which must not be overloaded.
  Oid function(const char* name) const;
};

// Cached until a type or schema changes.
const Extension& extension();

// Keeps a scope's changes from being recorded as the extension's own, which pg_dump would leave out.
class OutsideExtensionScript {
 public:
  OutsideExtensionScript();
  ~OutsideExtensionScript();
  OutsideExtensionScript(const OutsideExtensionScript&) = delete;
  OutsideExtensionScript& operator=(const OutsideExtensionScript&) = delete;

 private:
  bool was_inside_;
};

// Empty unless the function is one of the extension's that are written in C.
std::string name_of_our_function(Oid function);

}  // namespace rqlstore::pg
