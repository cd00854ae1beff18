#include "api/hooks.h"
#include "pg/settings.h"

#pragma GCC visibility push(default)
extern "C" {
PG_MODULE_MAGIC;

void _PG_init() {
  rqlstore::pg::settings::define();
  rqlstore::api::install_hooks();
}
}
#pragma GCC visibility pop
