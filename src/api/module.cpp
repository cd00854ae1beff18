#include "api/hooks.h"
#include "pg/settings.h"
#include "reasoner/reasoner.h"
#include "types/thread_storage.h"

#pragma GCC visibility push(default)
extern "C" {
PG_MODULE_MAGIC;

void _PG_init() {
  // Without C++, whose exceptions are what may not work yet.
  if (!rqlstore::claim_thread_storage())
    ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
  rqlstore::pg::settings::define();
  rqlstore::api::install_hooks();
  rqlstore::store::set_consequences_factory(rqlstore::reasoner::Reasoner::make_if_needed);
}
}
#pragma GCC visibility pop
