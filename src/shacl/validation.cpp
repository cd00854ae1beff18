#include "shacl/validation.h"

#include <algorithm>

#include <fmt/format.h>

#include "shacl/stages.h"
#include "types/ascii.h"

namespace rqlstore::shacl {

namespace {

using planner::shacl::CheckColumn;

Result result_in(const pg::Row& row, const planner::Translation& translation, const Check& check) {
  const auto term = [&row](size_t column) {
    return row.is_null(column) ? std::string() : std::string(row.text(column));
  };
  Result result{&check,
                term(CheckColumn::kFocus),
                term(CheckColumn::kValue),
                term(CheckColumn::kPath),
                term(CheckColumn::kDetail),
                {}};
  if (decode(result.predicate).kind != TermKind::kIri) result.predicate.clear();
  for (size_t i = 0; i < translation.variables.size(); ++i) {
    if (!row.is_null(CheckColumn::kCheckColumns + i))
      result.bindings[translation.variables[i]] = term(CheckColumn::kCheckColumns + i);
  }
  return result;
}

}  // namespace

void report(const store::Store& store, Plan& plan, const Shape& shape, Focus focus, const Nodes& nodes,
            const OnResult& on_result) {
  for (const Check& check : plan.checks_of(shape)) {
    plan.run(
        store, fmt::format("results {}", fmt::ptr(&check)), focus, nodes,
        [&](planner::shacl::Translator& translator) { return translator.results(check, focus); },
        [&](const pg::Row& row, const planner::Translation& translation) {
          const Result result = result_in(row, translation, check);
          if (const auto failure = result.bindings.find("failure");
              failure != result.bindings.end() && decode(failure->second).text == "true") {
            throw Error(sqlstate::kDataException,
                        fmt::format("the query of shape {} reports a failure for {}",
                                    name_of(check.shape(), plan.namer()), plan.namer()(result.focus)));
          }
          on_result(result);
        });
  }
}

void validate(const store::Store& store, Plan& plan, const OnResult& on_result) {
  plan.warn_of_idle_shapes();
  Stages stages(store, plan);
  for (const Shape& shape : plan.shapes()) {
    if (shape.targets.empty()) continue;
    stages.prepare(shape, Focus::kTargets, {});
    report(store, plan, shape, Focus::kTargets, {}, on_result);
  }
}

std::optional<std::string> own_message(const Plan& plan, const Result& result) {
  const std::vector<std::string> messages = own_messages(result, plan.namer());
  if (messages.empty()) return std::nullopt;
  const auto rank = [](const std::string& message) {
    const std::string language = ascii::lower(decode(message).language);
    return language.empty() ? 0 : language == "en" || language.starts_with("en-") ? 1 : 2;
  };
  return std::string(decode(*std::ranges::min_element(messages, {}, rank)).text);
}

}  // namespace rqlstore::shacl
