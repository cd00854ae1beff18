#include "pg/settings.h"

#pragma GCC visibility push(default)
extern "C" {
PG_MODULE_MAGIC;

void _PG_init() { rqlstore::pg::settings::define(); }
}
#pragma GCC visibility pop
