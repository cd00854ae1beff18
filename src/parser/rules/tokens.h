#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parser/reading.h"

namespace rqlstore::rules {

enum class Kind : uint8_t {
  kPunctuation,
  kList,
  kPrefix,  // the text is the prefix, and the child its URI
  kRule,    // the text is the name, and the children are the body, the head and the closing token
  kTriple,
  kCall,
  kVariable,
  kUri,
  kPrefixedName,  // the qualifier is the prefix
  kLiteral,       // the qualifier is the language, and a child the datatype
};

struct Node {
  Kind kind = Kind::kPunctuation;
  int offset = 0;
  int height = 1;
  std::string text;
  std::string qualifier;
  std::vector<const Node*> children;
};

using Reading = parser::Reading<Node>;

// Fills `tokens`. The last is the end of the text.
void scan(Reading& reading);
void parse_tokens(Reading& reading);

}  // namespace rqlstore::rules
