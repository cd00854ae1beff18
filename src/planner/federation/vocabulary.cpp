#include "planner/federation/vocabulary.h"

#include <algorithm>

#include <fmt/format.h>

namespace rqlstore::planner::federation {

namespace {

constexpr size_t kMany = SIZE_MAX;

constexpr Operator kOperators[] = {
    {Op::kNull, "null", 0, 0},
    {Op::kAnd, "and", 1, kMany},
    {Op::kOr, "or", 1, kMany},
    {Op::kNot, "not", 1, 1},
    {Op::kIsTrue, "is-true", 1, 1},
    {Op::kIsNotTrue, "is-not-true", 1, 1},
    {Op::kIsNull, "is-null", 1, 1},
    {Op::kSameTerm, "same", 2, 2},
    {Op::kDifferentTerm, "different", 2, 2},
    {Op::kCompare, "compare", 2, 2, " = != < <= > >= "},
    {Op::kLike, "match", 2, 2, " like ilike "},
    {Op::kArithmetic, "calculate", 2, 2, " + - * / "},
    {Op::kAssume, "assume", 2, 2},
    {Op::kLexical, "lexical", 1, 1},
    {Op::kLanguage, "language", 1, 1},
    {Op::kDatatype, "datatype", 1, 1},
    {Op::kLocalName, "local-name", 1, 1},
    {Op::kNamespace, "namespace", 1, 1},
    {Op::kBuiltin, "call", 1, kMany, "*"},
    {Op::kBuiltinTest, "test", 1, kMany, "*"},
    {Op::kKeyRange, "key-range", 2, 2, " = < <= > >= prefix "},
    {Op::kSameKey, "same-key", 2, 2},
    {Op::kOuterKey, "outer-key", 2, 2, "*"},
    {Op::kHasWords, "has-words", 2, 3},
    {Op::kWordScore, "word-score", 2, 2},
    {Op::kCaseless, "caseless", 2, 2, "*"},
    {Op::kIf, "if", 3, 3},
    {Op::kCoalesce, "coalesce", 1, kMany},
    {Op::kExists, "exists", 0, 0},
};

template <typename Key>
const Operator* find_by(Key Operator::*field, Key key) {
  const auto* found = std::ranges::find(kOperators, key, field);
  return found == std::end(kOperators) ? nullptr : found;
}

}  // namespace

const Operator* find_operator(Op op) { return find_by(&Operator::op, op); }

const Operator* find_operator(std::string_view name) { return find_by(&Operator::name, name); }

bool Operator::takes(size_t arguments, std::string_view text) const {
  if (arguments < least_arguments || arguments > most_arguments) return false;
  if (texts == "*") return op == Op::kOuterKey ? text.size() > 1 : text.find('\0') == std::string_view::npos;
  return texts.empty() || (text.find(' ') == std::string_view::npos &&
                           texts.find(fmt::format(" {} ", text)) != std::string_view::npos);
}

}  // namespace rqlstore::planner::federation
