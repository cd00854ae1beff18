#pragma once

// PostgreSQL's base headers. Include this after the C++ library's headers: it defines printf and others as
// macros.
extern "C" {
// clang-format off
#include <postgres.h>
// clang-format on
#include <fmgr.h>
#include <miscadmin.h>
#if PG_VERSION_NUM >= 160000
#include <varatt.h>
#endif
}
