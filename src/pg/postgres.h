#pragma once

// A PostgreSQL built without translations defines gettext as a macro, which breaks this header if it follows.
#if __has_include(<libintl.h>)
#include <libintl.h>
#endif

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
