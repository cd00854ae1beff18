#include "parser/rql/parse.h"

#include <algorithm>
#include <memory>
#include <new>
#include <set>

#include "parser/rql/grammar.tab.h"
#include "parser/rql/tokens.h"
#include "types/ascii.h"
#include "types/error.h"

namespace rqlstore::rql {
namespace {

constexpr std::pair<std::string_view, int> kUpdateWords[] = {
    {"insert", RQL_INSERT}, {"delete", RQL_DELETE}, {"replace", RQL_REPLACE}, {"create", RQL_CREATE},
    {"drop", RQL_DROP},     {"view", RQL_VIEW},     {"below", RQL_BELOW}};

constexpr size_t kLongestLocalName = 1000;

bool is_one_of(int symbol, std::initializer_list<int> symbols) {
  return std::find(symbols.begin(), symbols.end(), symbol) != symbols.end();
}

// Hands the tokens to the parser, and settles what only their context can.
class Feeder {
 public:
  Feeder(Reading& reading, const Knowledge& store)
      : reading_(reading), store_(store), parser_(rql_pstate_new(), rql_pstate_delete) {
    if (!parser_) throw std::bad_alloc();
    collect_names();
  }

  void run(bool is_update) {
    if (is_update) push(part(reading_.tokens[0], RQL_UPDATE, 0, 0));
    for (at_ = 0; at_ < reading_.tokens.size(); ++at_) {
      Token token = reading_.tokens[at_];
      if (const int keyword = is_update ? update_keyword(token) : 0) {
        token.symbol = keyword;
        token.node->text = ascii::lower(token.spelling);
        push(token);
      } else if (is_update && is_arrow(token)) {
        token.symbol = RQL_ARROW;
        push(token);
        ++at_;
      } else if (is_matches(token)) {
        token.symbol = RQL_LIKE;
        token.node->text = "matches";
        push(token);
      } else if (const size_t parts = token.symbol == ':' ? parts_of_local_name() : 0) {
        push_with_empty_prefix(parts);
      } else if (token.is_keyword && stands_for_name(token)) {
        push(part(token, RQL_NAME, 0, token.spelling.size()));
      } else if (token.symbol == RQL_PREFIXED_NAME &&
                 (holds_quantifier_colon(token) || is_variable_and_class(token))) {
        push_in_parts(token);
      } else {
        if (token.symbol == RQL_UNION && neighbour(1) == RQL_SELECT) token.symbol = RQL_SELECT_UNION;
        if (token.symbol == RQL_INTERSECT && neighbour(1) == RQL_SELECT) token.symbol = RQL_SELECT_INTERSECT;
        push(token);
      }
    }
  }

 private:
  int neighbour(int distance) const {
    size_t at = at_ + distance;
    return at < reading_.tokens.size() ? reading_.tokens[at].symbol : RQL_END;
  }

  int update_keyword(const Token& token) const {
    if (at_ > 3 || token.symbol != RQL_NAME) return 0;
    for (const auto& [word, symbol] : kUpdateWords) {
      if (ascii::lower(token.spelling) == word && rql_accepts(parser_.get(), symbol)) return symbol;
    }
    return 0;
  }

  // Anywhere else, as in `X<-1`, these are two tokens.
  bool is_arrow(const Token& token) const {
    return token.spelling == "<" && reading_.query.substr(token.node->offset).starts_with("<-") &&
           rql_accepts(parser_.get(), RQL_ARROW);
  }

  // Queries may have used the word as a name, which it stays wherever a name could stand.
  bool is_matches(const Token& token) const {
    return token.symbol == RQL_NAME && ascii::lower(token.spelling) == "matches" &&
           rql_accepts(parser_.get(), RQL_LIKE) && !rql_accepts(parser_.get(), RQL_NAME);
  }

  // The text of the `count` tokens after this one.
  std::string_view text_ahead(size_t count) const {
    const Token& last = reading_.tokens[at_ + count];
    const size_t start = reading_.tokens[at_].node->offset + 1;
    return reading_.query.substr(start, last.node->offset + last.spelling.size() - start);
  }

  // How many tokens after a colon make up the rest of a name such as :Chateau-Margaux. Zero where the colon
  // can be a separator, but for `{:name}` where no class has that name.
  size_t parts_of_local_name() const {
    if (!rql_accepts(parser_.get(), RQL_PREFIXED_NAME) || neighbour(1) == RQL_END) return 0;
    const auto is_of_name = [](char c) {
      return isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '-' ||
             static_cast<unsigned char>(c) >= 0x80;
    };
    size_t parts = reading_.tokens[at_ + 1].node->quoted && text_ahead(1).starts_with('`') ? 1 : 0;
    for (size_t count = 1; at_ + count + 1 < reading_.tokens.size(); ++count) {
      const std::string_view text = text_ahead(count);
      if (text.size() > kLongestLocalName || !std::all_of(text.begin(), text.end(), is_of_name)) break;
      if (!text.ends_with('-') && !text.starts_with('-')) parts = count;
    }
    if (parts == 0 || !rql_accepts(parser_.get(), ':')) return parts;
    const bool is_class = parts == 1 && neighbour(1) == RQL_NAME && neighbour(2) == '}' &&
                          (bare_names_.contains(reading_.tokens[at_ + 1].node->text) ||
                           store_.is_name(reading_.tokens[at_ + 1].node->text));
    return neighbour(-1) == '{' && !is_class && store_.is_prefix("") ? parts : 0;
  }

  void push_with_empty_prefix(size_t parts) {
    const Token& colon = reading_.tokens[at_];
    const Node& first = *reading_.tokens[at_ + 1].node;
    const std::string local(first.quoted ? std::string_view(first.text) : text_ahead(parts));
    push({RQL_PREFIXED_NAME, reading_.tree.add(Kind::kPrefixedName, colon.node->offset, {}, local),
          reading_.query.substr(colon.node->offset, text_ahead(parts).size() + 1)});
    at_ += parts;
  }

  // A keyword is a name where only a name can stand. The words that shape a query must also look like one,
  // or `select X, from ...` would be reported a word too late.
  bool stands_for_name(const Token& token) const {
    bool is_minor = is_one_of(token.symbol, {RQL_AS, RQL_ASC, RQL_BY, RQL_DESC, RQL_GROUP, RQL_IS, RQL_LIMIT,
                                             RQL_NAMESPACE, RQL_OFFSET, RQL_OPTIONAL, RQL_ORDER});
    bool looks_like_name = is_one_of(neighbour(1), {'{', '}', '.', ',', ')', '+', '*', '='}) ||
                           is_one_of(neighbour(-1), {RQL_AS, '^'}) ||
                           (neighbour(1) == RQL_END && is_one_of(neighbour(-1), {'}', '.', RQL_END}));
    return (is_minor || looks_like_name) && !rql_accepts(parser_.get(), token.symbol) &&
           rql_accepts(parser_.get(), RQL_NAME);
  }

  // As in `exists X Painter:X = Y`.
  bool holds_quantifier_colon(const Token& token) const {
    return is_one_of(neighbour(-2), {RQL_EXISTS, RQL_FORALL}) && !token.spelling.ends_with('`') &&
           !is_one_of(neighbour(1), {':', '[', RQL_UNION, RQL_INTERSECT});
  }

  // As in `{X:Painter}`, but not `{ex:picasso}`.
  bool is_variable_and_class(const Token& token) const {
    const std::string& name = token.node->qualifier;
    return neighbour(-1) == '{' && neighbour(1) == '}' && name.find('-') == std::string::npos &&
           (variables_.contains(name) || !(declared_prefixes_.contains(name) || store_.is_prefix(name)));
  }

  // A name that stands as a label is taken for a class or property.
  void collect_names() {
    bool in_namespaces = false;
    for (at_ = 0; at_ < reading_.tokens.size(); ++at_) {
      in_namespaces |= neighbour(-1) == RQL_USING && neighbour(0) == RQL_NAMESPACE;
      if (neighbour(0) == RQL_NAME && neighbour(-1) != ':')
        bare_names_.insert(reading_.tokens[at_].node->text);
      if (neighbour(0) != RQL_NAME || neighbour(1) == '{' || is_one_of(neighbour(-1), {'}', '.'})) continue;
      (in_namespaces ? declared_prefixes_ : variables_).insert(reading_.tokens[at_].node->text);
    }
  }

  void push_in_parts(const Token& prefixed_name) {
    const size_t colon = prefixed_name.node->qualifier.size();
    push(part(prefixed_name, RQL_NAME, 0, colon));
    push(part(prefixed_name, ':', colon, 1));
    const Token local = part(prefixed_name, RQL_NAME, colon + 1, std::string_view::npos);
    local.node->text = prefixed_name.node->text;
    local.node->quoted = local.spelling.starts_with('`');
    push(local);
  }

  Token part(const Token& whole, int symbol, size_t from, size_t bytes) {
    std::string_view text = whole.spelling.substr(from, bytes);
    Kind kind = symbol == RQL_NAME ? Kind::kName : Kind::kPunctuation;
    return {symbol,
            reading_.tree.add(kind, whole.node->offset + static_cast<int>(from), {}, std::string(text)),
            text};
  }

  void push(const Token& token) {
    reading_.current = &token;
    int offset = token.node->offset;
    rql_push_parse(parser_.get(), token.symbol, &token.node, &offset, reading_);
    reading_.current = nullptr;
  }

  Reading& reading_;
  const Knowledge& store_;
  std::set<std::string> variables_;
  std::set<std::string> bare_names_;
  std::set<std::string> declared_prefixes_;
  std::unique_ptr<rql_pstate, void (*)(rql_pstate*)> parser_;
  size_t at_ = 0;
};

Tree parse_as(std::string_view query, bool is_update, const Knowledge& store) {
  parser::check_query_text(query);
  Tree tree;
  Reading reading(query, tree);
  scan(reading);
  Feeder(reading, store).run(is_update);
  return tree;
}

bool parses(std::string_view text, bool is_update, const Knowledge& store) {
  try {
    parse_as(text, is_update, store);
    return true;
  } catch (const Error&) {
    return false;
  }
}

Tree parse_or_advise(std::string_view text, bool is_update, const Knowledge& store) {
  try {
    return parse_as(text, is_update, store);
  } catch (Error& error) {
    if (error.sqlstate == std::string_view(sqlstate::kSyntaxError) && parses(text, !is_update, store))
      error.hint = is_update ? "Run queries with rql." : "Run updates with rql_update.";
    throw;
  }
}

}  // namespace

Tree parse(std::string_view query, const Knowledge& store) { return parse_or_advise(query, false, store); }

Tree parse_update(std::string_view statement, const Knowledge& store) {
  return parse_or_advise(statement, true, store);
}

}  // namespace rqlstore::rql
