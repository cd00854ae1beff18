#pragma once

#include "executor/key_table.h"

extern "C" {
#include <nodes/execnodes.h>
}

namespace rqlstore::executor {

struct CountRecipe {
  struct Output {
    enum class Sort : uint8_t { kKey, kRows, kValues };

    Sort sort;
    size_t column = 0;
  };

  // The first columns of the input. Without any, there is one group, even of no rows.
  KeyColumns keys;
  std::vector<Output> outputs;
};

// GROUP BY with count(*) and count(x), and DISTINCT. The rows of groups that work_mem has no room for wait in
// files of `owner`.
OperatorPtr counting(OperatorPtr input, CountRecipe recipe, ExprContext* owner);

}  // namespace rqlstore::executor
