#include "api/hooks.h"
#include "pg/settings.h"
#include "reasoner/reasoner.h"

#pragma GCC visibility push(default)
extern "C" {
PG_MODULE_MAGIC;

void _PG_init() {
  rqlstore::pg::settings::define();
  rqlstore::api::install_hooks();
  rqlstore::store::set_consequences_factory(rqlstore::reasoner::Reasoner::make_if_needed);
}
}
#pragma GCC visibility pop
