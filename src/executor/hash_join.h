#pragma once

#include "executor/key_table.h"

extern "C" {
#include <nodes/nodes.h>
}

namespace rqlstore::executor {

struct JoinRecipe {
  struct Output {
    bool is_inner;
    size_t column;  // after the keys
  };

  JoinType type;
  // The first columns of both inputs.
  KeyColumns keys;
  // Of the inner input's other columns.
  std::vector<Oid> inner_types;
  std::vector<Output> outputs;
  // Those on which the inner rows depend.
  const Bitmapset* inner_parameters;
};

bool is_batched(JoinType type);

OperatorPtr hash_join(OperatorPtr outer, OperatorPtr inner, JoinRecipe recipe);

}  // namespace rqlstore::executor
