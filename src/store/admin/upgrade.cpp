#include "store/admin/upgrade.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "store/catalogue/ownership.h"
#include "types/utf8.h"

namespace rqlstore::store {

void upgrade(const std::string& name) {
  if (!Store::readable_format(name)) return;
  const Store store = Store::open(name);
  const pg::OutsideExtensionScript outside;
  const pg::AsOwner owner(store.relid(Shape::kStore));
  renew_write_grants(store.relid(Shape::kStore));
  // The store does not record who made a view, and a writer may have been revoked since.
  pg::execute(
      fmt::format("SELECT name::text FROM {} WHERE query ~* 'sql:' ORDER BY 1", store.table("_views")), {},
      [&](const pg::Row& row) {
        pg::warning(
            fmt::format(
                R"(RQL view "{}" of store "{}" may call SQL functions, which run with the rights of each reader)",
                utf8::excerpt(row.text(0)), name),
            fmt::format("Until now any writer could create such a view. Read it in {}, and drop it unless "
                        "you trust it.",
                        store.table("_views")));
      });
}

}  // namespace rqlstore::store
