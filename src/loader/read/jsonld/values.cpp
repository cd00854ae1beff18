#include "loader/read/jsonld/values.h"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "loader/read/json_parser.h"

namespace rqlstore::read::jsonld {

namespace {

class SpooledText final : public Stream {
 public:
  SpooledText(Spool& spool, uint64_t start, uint64_t end, const std::function<void()>& keep_alive)
      : spool_(spool), at_(start), end_(end), keep_alive_(keep_alive) {}

  std::string_view next() override {
    keep_alive_();
    // A copy, since another array of the same spool may be read meanwhile.
    piece_ = spool_.piece_at(at_).substr(0, end_ - at_);
    at_ += piece_.size();
    return piece_;
  }

 private:
  Spool& spool_;
  uint64_t at_;
  uint64_t end_;
  std::string piece_;
  const std::function<void()>& keep_alive_;
};

// The library keeps a whole token, and the white space before it.
class BoundedText final : public Stream {
 public:
  BoundedText(Stream& text, const Document& document) : text_(text), document_(document) {}

  std::string_view next() override {
    const std::string_view block = text_.next();
    document_.check_length(std::exchange(bytes_since_event, bytes_since_event + block.size()));
    return block;
  }

  size_t bytes_since_event = 0;

 private:
  Stream& text_;
  const Document& document_;
};

}  // namespace

// Builds one value, or each item of an array.
class Values::Builder final : public JsonHandler {
 public:
  using Take = std::function<void(Json&, bool is_item)>;

  Builder(Values& values, Stream& text, Position start, size_t level, Take take)
      : values_(values),
        text_(text, values.document_),
        parser_(text_, start.line, start.column - 1),
        level_(level),
        take_(std::move(take)) {}
  ~Builder() override { forget(); }

  Position place() const { return {parser_.line(), std::max<uint64_t>(parser_.column(), 1)}; }
  Position start_of_value() const { return start_; }
  void skip_rest_of_line() { parser_.skip_rest_of_line(); }

  bool read_value() {
    forget();
    is_in_top_array_ = false;
    return parser_.parse(*this);
  }

  void begin(bool is_object) override {
    if (open_.empty() && !is_in_top_array_) start_ = place();
    if (!is_object && open_.empty() && !std::exchange(is_in_top_array_, true)) return;
    values_.document_.check_nesting(open_.size());
    // In the first object, any key may turn out to stand for "@graph".
    const bool may_be_graph = key_ == "@graph" || (is_first_ && !is_in_top_array_ && !key_.starts_with('@'));
    const bool stays_unread =
        !is_object && may_be_graph && open_.size() == 1 && level_ < values_.spools_.size();
    open_.push_back(make(is_object ? Json::Kind::kObject : Json::Kind::kArray, {}));
    if (stays_unread) open_.back().unread = spool_array();
  }

  void end() override {
    if (open_.empty()) return;
    Json json = std::move(open_.back());
    open_.pop_back();
    if (json.is_object()) sort_members(json.items);
    add(std::move(json));
  }

  void key(std::string& name) override { key_ = name; }
  void scalar(Scalar sort, std::string& text) override { add(make(static_cast<Json::Kind>(sort), text)); }

 private:
  Json make(Json::Kind kind, const std::string& text) {
    text_.bytes_since_event = 0;
    values_.document_.hold(held_, held_ + 2 * sizeof(Json) + key_.size() + text.size());
    return {kind, place(), std::exchange(key_, {}), text};
  }

  void add(Json json) {
    if (!open_.empty()) return open_.back().items.push_back(std::move(json));
    take_(json, is_in_top_array_);
    is_first_ = false;
    forget();
  }

  void forget() {
    open_.clear();
    key_.clear();
    values_.document_.release(held_);
    if (level_ < values_.spools_.size()) values_.spools_[level_].clear();
  }

  // As in most parsers, the last of equal keys counts.
  void sort_members(std::vector<Json>& members) const {
    std::ranges::sort(members, {}, [](const Json& member) {
      return std::tuple(std::string_view(member.key), ~member.place.line, ~member.place.column);
    });
    const auto repeat = std::ranges::adjacent_find(members, {}, &Json::key);
    if (repeat == members.end()) return;
    values_.document_.warn(fmt::format("key {} is repeated; only the last counts", in_quotes(repeat->key)),
                           &repeat->place);
    members.erase(std::unique(members.begin(), members.end(),
                              [](const Json& a, const Json& b) { return a.key == b.key; }),
                  members.end());
  }

  std::shared_ptr<const Json::Unread> spool_array() {
    Spool& spool = values_.spools_[level_];
    const uint64_t first = spool.size();
    const Position start = place();
    spool.append("[");
    parser_.take_array([&](std::string_view bytes) {
      text_.bytes_since_event = 0;
      spool.append(bytes);
    });
    spool.append("]");
    return std::make_shared<Json::Unread>(
        [this, &spool, first, start, end = spool.size()](bool are_whole, const Visit& visit) {
          SpooledText text(spool, first, end, values_.keep_alive_);
          Builder items(values_, text, start, are_whole ? values_.spools_.size() : level_ + 1,
                        [&](Json& item, bool /*is_item*/) { visit(item); });
          try {
            items.read_value();
          } catch (const JsonParser::Fault& fault) {
            const Position at = items.place();
            throw values_.document_.error(sqlstate::kInvalidTextRepresentation, fault.message, &at);
          }
        });
  }

  Values& values_;
  BoundedText text_;
  JsonParser parser_;
  size_t level_;
  Take take_;
  std::vector<Json> open_;
  std::string key_;
  Position start_;
  size_t held_ = 0;
  bool is_in_top_array_ = false;
  bool is_first_ = true;
};

void Values::read(Stream& text, Position start, const std::function<void(Json&, uint64_t, bool)>& visit) {
  uint64_t ordinal = 0;
  Builder builder(*this, text, start, 0, [&](Json& json, bool is_item) { visit(json, ordinal, is_item); });
  for (bool has_more = true; has_more; ++ordinal) {
    try {
      has_more = builder.read_value();
    } catch (const JsonParser::Fault& fault) {
      const Position at = builder.place();
      const Error error = document_.error(sqlstate::kInvalidTextRepresentation, fault.message, &at);
      // Only in JSON Lines is it known where the next value starts.
      if (document_.mode() != Mode::kSkip || at.line > builder.start_of_value().line + 1 ||
          (ordinal == 0 && at.line > builder.start_of_value().line))
        throw Error(error);
      document_.sink().skipped(error.message + "; the line is skipped");
      builder.skip_rest_of_line();
    }
  }
}

Json Values::read_whole(std::string_view text) {
  Origin bytes(text, [this](uint64_t /*offset*/) { keep_alive_(); });
  Json whole;
  Builder builder(*this, bytes, {}, spools_.size(),
                  [&](Json& json, bool is_item) { whole = is_item ? Json() : std::move(json); });
  builder.read_value();
  return whole;
}

}  // namespace rqlstore::read::jsonld
