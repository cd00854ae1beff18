#include "query/named/advice.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "pg/constant_site.h"
#include "pg/memory.h"
#include "pg/nodes.h"
#include "pg/settings.h"
#include "query/call_site.h"
#include "query/named/analysis.h"
#include "query/translations.h"

extern "C" {
#include <access/xact.h>
#include <parser/parser.h>
}

namespace rqlstore::query {

namespace {

constexpr size_t kMostCalls = 3;
constexpr size_t kLongestCall = 4000;

void advise(void* /*unused*/);

// An analysis can end without our hearing of it, so this must outlast any. Its argument is the analysis.
ErrorContextCallback callback{nullptr, advise, nullptr};

// Absent unless the argument is a string constant.
std::optional<std::string> text_of(const Node* argument) {
  if (IsA(argument, NamedArgExpr))
    return text_of(pg::as_node(reinterpret_cast<const NamedArgExpr*>(argument)->arg));
  if (IsA(argument, TypeCast)) return text_of(reinterpret_cast<const TypeCast*>(argument)->arg);
  const auto* constant = reinterpret_cast<const A_Const*>(argument);
  if (!IsA(argument, A_Const) || constant->isnull || !IsA(&constant->val, String)) return std::nullopt;
  return constant->val.sval.sval;
}

// The statement's tree may be gone or out of reach, so this reads its text.
std::string call_to_paste(const Analysis& analysis, int constant) {
  const std::optional<pg::WrittenCall> written = pg::call_around(analysis.source, constant);
  const auto language = std::ranges::find_if(
      languages(), [&](const Language& each) { return written && written->function == each.name; });
  if (!written || language == languages().end()) return {};
  const std::string sql = fmt::format("SELECT f{}", written->arguments);
  const auto* select = castNode(
      SelectStmt,
      linitial_node(RawStmt, pg::call([&] { return raw_parser(sql.c_str(), RAW_PARSE_DEFAULT); }))->stmt);
  Call call{&*language, {}, std::nullopt, pg::settings::default_store()};
  int position = 0;
  for (auto* argument :
       pg::items<Node>(castNode(FuncCall, linitial_node(ResTarget, select->targetList)->val)->args)) {
    const std::string_view name = IsA(argument, NamedArgExpr)    ? castNode(NamedArgExpr, argument)->name
                                  : position == CallSite::kQuery ? "query"
                                  : position == CallSite::kStore ? "store"
                                                                 : "";
    if (name == "query") call.text = text_of(argument).value_or("");
    if (name == "store") call.store = text_of(argument).value_or(call.store);
    ++position;
  }
  const std::vector<planner::Column> columns = columns_if_valid(call);
  if (columns.empty()) return {};
  return fmt::format("{}_rows{} AS t({})", language->name,
                     written->arguments.size() > kLongestCall ? "(...)" : written->arguments,
                     column_list(columns));
}

bool may_come_of_one_column(const ErrorData& error) {
  const auto mentions = [&error](const char* word) {
    return error.message != nullptr && strstr(error.message, word) != nullptr;
  };
  switch (error.sqlerrcode) {
    case ERRCODE_UNDEFINED_COLUMN:
    case ERRCODE_INVALID_COLUMN_REFERENCE:
    case ERRCODE_SYNTAX_ERROR:
    case ERRCODE_GROUPING_ERROR:
      return true;
    case ERRCODE_DATATYPE_MISMATCH:
    case ERRCODE_UNDEFINED_FUNCTION:
    case ERRCODE_CANNOT_COERCE:
      return mentions("jsonb");
    default:
      return false;
  }
}

void add_advice(const Analysis& analysis) {
  const pg::ContextSwitch to_parser(analysis.memory);
  const ErrorData* error = pg::call([] { return CopyErrorData(); });
  if (!may_come_of_one_column(*error)) return;
  if (error->sqlerrcode == ERRCODE_UNDEFINED_COLUMN && !analysis.columns_in_sight.empty()) {
    if (error->detail == nullptr)
      pg::call([&] { errdetail("The query's columns are %s.", analysis.columns_in_sight.c_str()); });
    return;
  }
  std::string calls;
  for (size_t i = 0; i < std::min(analysis.constants.size(), kMostCalls); ++i) {
    const std::string call = call_to_paste(analysis, analysis.constants[i]);
    if (!call.empty()) calls.append(calls.empty() ? "" : " and ").append(call);
  }
  if (!calls.empty())
    pg::call([&] {
      errhint("Here the query may be one column of jsonb. For real columns, write %s", calls.c_str());
    });
}

// An error in here takes the place of the one at hand.
void advise(void* /*unused*/) {
  const auto* analysis = static_cast<const Analysis*>(callback.arg);
  if (analysis == nullptr || !IsTransactionState() ||
      ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION)
    return;
  callback.arg = nullptr;
  pg::entry([analysis] { add_advice(*analysis); });
}

}  // namespace

Advice::Advice(const Analysis& analysis) : analysis_(analysis) {
  callback.arg = const_cast<Analysis*>(&analysis);
  for (const ErrorContextCallback* each = error_context_stack; each != nullptr; each = each->previous) {
    if (each == &callback) return;
  }
  callback.previous = std::exchange(error_context_stack->previous, &callback);
  has_added_callback_ = true;
}

void Advice::end() {
  if (callback.arg == &analysis_) callback.arg = nullptr;
}

void Advice::finish() {
  end();
  if (has_added_callback_ && error_context_stack == &callback) error_context_stack = callback.previous;
}

}  // namespace rqlstore::query
