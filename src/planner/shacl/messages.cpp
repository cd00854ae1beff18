#include "planner/shacl/messages.h"

#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "types/vocabulary.h"

namespace rqlstore::planner::shacl {

namespace {

using enum Component;

constexpr size_t kMostListed = 10;

std::string listed(const std::vector<std::string>& names) {
  if (names.empty()) return "()";
  const std::span first(names.begin(), std::min(names.size(), kMostListed));
  return fmt::format("{}{}", fmt::join(first, ", "), first.size() < names.size() ? ", ..." : "");
}

// One that has no name, and only tests a node, is told by what it asks.
std::string described(const Shape& shape, const Namer& namer) {
  const bool is_simple = shape.node.starts_with("_:") && shape.path == nullptr &&
                         shape.constraints.size() == 1 && shape.constraints[0].shapes.empty() &&
                         shape.constraints[0].terms.size() == 1;
  if (!is_simple) return name_of(shape, namer);
  return fmt::format("[sh:{} {}]", parameter_name(shape.constraints[0].component),
                     namer(shape.constraints[0].terms[0]));
}

std::string kind_named(std::string_view kind) {
  std::vector<std::string_view> sorts;
  for (const auto& [word, sort] :
       {std::pair("BlankNode", "a blank node"), {"IRI", "an IRI"}, {"Literal", "a literal"}}) {
    if (vocabulary::local_name(kind).find(word) != std::string_view::npos) sorts.emplace_back(sort);
  }
  return fmt::to_string(fmt::join(sorts, " or "));
}

// What follows "must".
std::string expectation(const Result& result, const Namer& namer) {
  const Constraint& constraint = *result.check->constraint;
  std::vector<std::string> names;
  if (constraint.shapes.empty()) std::ranges::transform(constraint.terms, std::back_inserter(names), namer);
  for (const Shape* shape : constraint.shapes) names.push_back(described(*shape, namer));
  const auto say = [&](const char* words) { return fmt::format(fmt::runtime(words), listed(names)); };
  switch (constraint.component) {
    case kClass:
      return say("be an instance of {}");
    case kDatatype:
      return say("be a value of the datatype {}");
    case kNodeKind:
      return fmt::format("be {}", kind_named(constraint.terms[0]));
    case kMinExclusive:
      return say("be greater than {}");
    case kMinInclusive:
      return say("be at least {}");
    case kMaxExclusive:
      return say("be less than {}");
    case kMaxInclusive:
      return say("be at most {}");
    case kMinLength:
      return say("have a length of at least {}");
    case kMaxLength:
      return say("have a length of at most {}");
    case kPattern:
      return fmt::format("match {}", names[0]);
    case kLanguageIn:
      return say("be in one of the languages {}");
    case kIn:
      return say("be one of {}");
    case kDisjoint:
      return say("not be a value of {} too");
    case kEquals:
      return say("be a value of {} too");
    case kLessThan:
      return fmt::format("be less than {}, the value of {}", namer(result.detail), names[0]);
    case kLessThanOrEquals:
      return fmt::format("be at most {}, the value of {}", namer(result.detail), names[0]);
    case kNot:
      return say("not conform to {}");
    case kAnd:
      return say("conform to all of {}");
    case kOr:
      return say("conform to one or more of {}");
    case kXone:
      return say("conform to exactly one of {}");
    case kSparql:
      return fmt::format("pass {}",
                         constraint.query->component.empty()
                             ? fmt::format("the query of {}", name_of(result.check->shape(), namer))
                             : namer(constraint.query->component));
    default:
      return say("conform to {}");
  }
}

std::string filled(std::string_view text, const std::map<std::string, std::string>& values,
                   const Namer& namer) {
  std::string out;
  for (size_t open = text.find('{'); open != std::string_view::npos; open = text.find('{')) {
    const size_t close = text.find('}', open);
    const bool may_be_one =
        close != std::string_view::npos && (text[open + 1] == '?' || text[open + 1] == '$');
    const auto value =
        may_be_one ? values.find(std::string(text.substr(open + 2, close - open - 2))) : values.end();
    const bool is_one = value != values.end() && !value->second.empty();
    out += text.substr(0, is_one ? open : open + 1);
    if (is_one)
      out +=
          decode(value->second).is_literal() ? std::string(decode(value->second).text) : namer(value->second);
    text.remove_prefix((is_one ? close : open) + 1);
  }
  return out.append(text);
}

}  // namespace

std::string explanation(const Result& result, const Namer& namer) {
  const Shape& shape = result.check->shape();
  const Constraint& constraint = *result.check->constraint;
  const std::string focus = namer(result.focus);
  const std::string path = !result.predicate.empty() ? namer(result.predicate)
                           : shape.path != nullptr   ? path_text(*shape.path, namer)
                                                     : "";
  switch (constraint.component) {
    case kMinCount:
    case kMaxCount:
    case kQualifiedMinCount:
    case kQualifiedMaxCount: {
      const std::string_view count = decode(result.detail).text;
      return fmt::format(
          "{} has {} value{} for {}{}, but must have at {} {}", focus, count == "0" ? "no" : count,
          count == "0" || count == "1" ? "" : "s", path,
          constraint.shapes.empty()
              ? ""
              : fmt::format(" of the shape {}", described(*constraint.shapes[0], namer)),
          constraint.component == kMinCount || constraint.component == kQualifiedMinCount ? "least" : "most",
          decode(constraint.terms[0]).text);
    }
    case kUniqueLang:
      return fmt::format("{} has several values for {} in the language {}, but may have only one", focus,
                         path, namer(result.detail));
    case kHasValue:
      return path.empty()
                 ? fmt::format("{} must be {}", focus, namer(constraint.terms[0]))
                 : fmt::format("{} must have the value {} for {}", focus, namer(constraint.terms[0]), path);
    case kClosed:
      return fmt::format("{} has the value {} for {}, which the closed shape {} does not allow",
                         namer(result.detail), namer(result.value), path, name_of(shape, namer));
    default:
      break;
  }
  if (result.check->is_reversed)
    return fmt::format("{} has the value {} for {}, which must be {}", focus, namer(result.value),
                       namer(constraint.terms[0]),
                       path.empty() ? focus : fmt::format("a value of {} too", path));
  if (result.value.empty() || (path.empty() && result.value == result.focus))
    return fmt::format("{} must {}", focus, expectation(result, namer));
  return fmt::format("{} has the value {}{}{}, which must {}", focus, namer(result.value),
                     path.empty() ? "" : " for ", path, expectation(result, namer));
}

std::vector<std::string> own_messages(const Result& result, const Namer& namer) {
  const EmbeddedQuery* query = result.check->constraint->query.get();
  const std::vector<std::string>& of_shape = result.check->shape().messages;
  if (query == nullptr) return of_shape;
  if (const auto bound = result.bindings.find("message");
      bound != result.bindings.end() && decode(bound->second).is_literal())
    return {bound->second};
  std::map<std::string, std::string> values = result.bindings;
  values.insert(query->parameters.begin(), query->parameters.end());
  values.insert({{"this", result.focus}, {"value", result.value}});
  // A component's messages are for all who use it, so a shape's own come first.
  const bool takes_shapes = query->messages.empty() || (!query->component.empty() && !of_shape.empty());
  std::vector<std::string> messages;
  for (const std::string& message : takes_shapes ? of_shape : query->messages) {
    TermView literal = decode(message);
    const std::string text = filled(literal.text, values, namer);
    literal.text = text;
    messages.push_back(encode(literal));
  }
  return messages;
}

}  // namespace rqlstore::planner::shacl
