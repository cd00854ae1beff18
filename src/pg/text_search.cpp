#include "pg/text_search.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "pg/datum.h"
#include "pg/guard.h"
#include "types/ascii.h"
#include "types/words.h"

extern "C" {
#include <catalog/namespace.h>
#include <fmgr.h>
#include <nodes/value.h>
#include <tsearch/ts_cache.h>
#include <tsearch/ts_public.h>
#include <tsearch/ts_type.h>
#include <utils/fmgrprotos.h>
}

namespace rqlstore::pg {

namespace {

using words::Search;
using Sort = Search::Sort;

struct Stemmer {
  std::string_view language;
  const char* dictionary;
};

// Those of PostgreSQL 15. One more would change what stored indexes mean.
constexpr Stemmer kStemmers[] = {
    {"ar", "arabic"},     {"ca", "catalan"},    {"da", "danish"},    {"de", "german"},   {"el", "greek"},
    {"en", "english"},    {"es", "spanish"},    {"eu", "basque"},    {"fi", "finnish"},  {"fr", "french"},
    {"ga", "irish"},      {"hi", "hindi"},      {"hu", "hungarian"}, {"hy", "armenian"}, {"id", "indonesian"},
    {"it", "italian"},    {"lt", "lithuanian"}, {"ne", "nepali"},    {"nl", "dutch"},    {"no", "norwegian"},
    {"pt", "portuguese"}, {"ro", "romanian"},   {"ru", "russian"},   {"sr", "serbian"},  {"sv", "swedish"},
    {"ta", "tamil"},      {"tr", "turkish"},    {"yi", "yiddish"}};

constexpr size_t kLongestLanguage = 40;

const Stemmer* stemmer_for(std::string_view language) {
  std::string primary = ascii::lower(language.substr(0, language.find('-')));
  if (primary == "nb" || primary == "nn") primary = "no";
  const Stemmer* found = std::ranges::find(kStemmers, primary, &Stemmer::language);
  return found == std::end(kStemmers) ? nullptr : found;
}

std::string mark_of(const Stemmer& stemmer) { return std::string("~").append(stemmer.language); }

std::string ask_for_stem(const Stemmer& stemmer, std::string_view word) {
  static std::array<Oid, std::size(kStemmers)> dictionaries{};
  Oid& dictionary = dictionaries.at(&stemmer - kStemmers);
  const char* stem = call([&] {
    if (dictionary == InvalidOid) {
      dictionary = get_ts_dict_oid(lappend(lappend(NIL, makeString(pstrdup("pg_catalog"))),
                                           makeString(psprintf("%s_stem", stemmer.dictionary))),
                                   false);
    }
    TSDictionaryCacheEntry* entry = lookup_ts_dictionary_cache(dictionary);
    const auto* lexemes = reinterpret_cast<const TSLexeme*>(DatumGetPointer(
        FunctionCall4(&entry->lexize, PointerGetDatum(entry->dictData), PointerGetDatum(word.data()),
                      Int32GetDatum(static_cast<int32>(word.size())), 0)));
    return lexemes == nullptr ? nullptr : lexemes->lexeme;
  });
  return stem == nullptr ? "" : mark_of(stemmer) + ' ' + stem;
}

// Empty for a stop word. A few words make up most of any text, so recent ones are kept.
std::string stem_lexeme(const Stemmer& stemmer, std::string_view word) {
  struct Known {
    const Stemmer* stemmer = nullptr;
    std::string word;
    std::string lexeme;
  };
  constexpr size_t kSlots = 4096;
  static std::vector<Known> recent(kSlots);
  Known& known = recent[(std::hash<std::string_view>()(word) + (&stemmer - kStemmers)) % kSlots];
  if (known.stemmer != &stemmer || known.word != word)
    known = {&stemmer, std::string(word), ask_for_stem(stemmer, word)};
  return known.lexeme;
}

std::string language_lexeme(std::string_view range) {
  return '@' + ascii::lower(range.substr(0, kLongestLanguage));
}

// The lexemes of one literal, in the order of a tsvector.
class Lexemes {
 public:
  // Returns false once there is no more room. A lexeme without a position does not count for a rank.
  bool add(std::string lexeme, size_t position = 0) {
    if (bytes_ + lexeme.size() + kBytesPerLexeme > MAXSTRPOS) return false;
    const auto [place, is_new] = positions_.try_emplace(std::move(lexeme));
    if (is_new) bytes_ += place->first.size() + kBytesPerLexeme;
    std::vector<WordEntryPos>& positions = place->second;
    const auto last = static_cast<WordEntryPos>(LIMITPOS(position));
    if (position == 0 || positions.size() == MAXNUMPOS || (!positions.empty() && positions.back() == last))
      return true;
    positions.push_back(last);
    bytes_ += sizeof last;
    return true;
  }

  Datum vector() const {
    const size_t most = CALCDATASIZE(positions_.size(), bytes_);
    auto* vector = static_cast<TSVector>(call([most] { return palloc0(most); }));
    vector->size = static_cast<int32>(positions_.size());
    WordEntry* entry = ARRPTR(vector);
    char* const text = STRPTR(vector);
    size_t used = 0;
    for (const auto& [lexeme, positions] : positions_) {
      entry->haspos = positions.empty() ? 0 : 1;
      entry->len = lexeme.size();
      entry->pos = used;
      ++entry;
      used += lexeme.copy(text + used, lexeme.size());
      if (positions.empty()) continue;
      used = SHORTALIGN(used);
      const auto count = static_cast<uint16>(positions.size());
      memcpy(text + used, &count, sizeof count);
      memcpy(text + used + sizeof count, positions.data(), count * sizeof(WordEntryPos));
      used += sizeof count + count * sizeof(WordEntryPos);
    }
    SET_VARSIZE(vector, CALCDATASIZE(positions_.size(), used));
    return PointerGetDatum(vector);
  }

 private:
  // Padding, the number of positions, and room for the first.
  static constexpr size_t kBytesPerLexeme = 6;

  std::map<std::string, std::vector<WordEntryPos>> positions_;
  size_t bytes_ = 0;
};

std::string quoted(std::string_view lexeme) {
  std::string text = "'";
  for (const char c : lexeme) text.append(c == '\'' || c == '\\' ? 2 : 1, c);
  return text + '\'';
}

Datum parsed_query(const std::string& text) {
  return call([&] { return DirectFunctionCall1(tsqueryin, CStringGetDatum(text.c_str())); });
}

// Writes a tsquery. A word matches itself, and in each language the words of the same stem.
class QueryWriter {
 public:
  explicit QueryWriter(std::span<const Stemmer> stemmers) : stemmers_(stemmers) {}

  std::string write(const Search& search, const Search* whole = nullptr) const {
    check_interrupts();
    if (search.sort == Sort::kStart) return quoted(search.word) + ":*";
    if (search.sort == Sort::kWord) return spellings(search.word, whole);
    if (search.sort == Sort::kNot) return "!" + write(search.parts[0]);
    const char* joint = search.sort == Sort::kAll ? " & " : search.sort == Sort::kAny ? " | " : " <-> ";
    std::string text;
    for (const Search& part : search.parts)
      text.append(text.empty() ? "(" : joint)
          .append(write(part, search.sort == Sort::kAll ? &search : nullptr));
    return text + ")";
  }

 private:
  // A language's stop word need not occur, if a word of more weight must.
  static bool has_more_than_stop_words(const Search& all, const Stemmer& stemmer) {
    return std::ranges::any_of(all.parts, [&](const Search& part) {
      return part.sort == Sort::kWord ? !stem_lexeme(stemmer, part.word).empty() : part.sort != Sort::kNot;
    });
  }

  std::string spellings(const std::string& word, const Search* all) const {
    std::string text = "(" + quoted(word);
    for (const Stemmer& stemmer : stemmers_) {
      std::string lexeme = stem_lexeme(stemmer, word);
      if (lexeme.empty() && all != nullptr && has_more_than_stop_words(*all, stemmer))
        lexeme = mark_of(stemmer);
      if (!lexeme.empty()) text += " | " + quoted(lexeme);
    }
    return text + ")";
  }

  std::span<const Stemmer> stemmers_;
};

void collect_sought(const Search& search, Search& any) {
  if (search.sort == Sort::kWord || search.sort == Sort::kStart) any.parts.push_back(search);
  for (size_t i = 0; search.sort != Sort::kNot && i < search.parts.size(); ++i)
    collect_sought(search.parts[i], any);
}

std::span<const Stemmer> only(const Stemmer* stemmer) {
  return {stemmer, stemmer != nullptr ? size_t{1} : 0};
}

// No literal has this lexeme.
constexpr const char* kNothing = "'-'";

}  // namespace

Datum words_vector(const TermView& literal) {
  Lexemes lexemes;
  lexemes.add('=' + words::caseless_key(literal.text));
  const std::string_view tag =
      literal.language.empty() ? "none" : literal.language.substr(0, kLongestLanguage);
  for (size_t end = 0; end != std::string_view::npos;)
    lexemes.add(language_lexeme(tag.substr(0, end = tag.find('-', end + 1))));
  const Stemmer* stemmer = stemmer_for(literal.language);
  if (stemmer != nullptr) lexemes.add(mark_of(*stemmer));
  size_t position = 0;
  words::split(literal.text, [&](std::string_view word) {
    check_interrupts();
    std::string stem = stemmer != nullptr ? stem_lexeme(*stemmer, word) : "";
    ++position;
    return lexemes.add(std::string(word), position) &&
           (stem.empty() || lexemes.add(std::move(stem), position));
  });
  return lexemes.vector();
}

Datum words_query(std::string_view search, std::string_view language) {
  const std::optional<Search> sought = words::read_search(search);
  if (!sought) return parsed_query(kNothing);
  if (language.empty()) return parsed_query(QueryWriter(kStemmers).write(*sought));
  return parsed_query(QueryWriter(only(stemmer_for(language))).write(*sought) + " & " +
                      quoted(language_lexeme(language)));
}

Datum caseless_query(std::string_view text, bool is_prefix) {
  return parsed_query(quoted('=' + words::caseless_key(text)) + (is_prefix ? ":*" : ""));
}

double WordScorer::score(const TermView& literal, std::string_view search) {
  if (search != search_) queries_.clear();
  search_ = search;
  const Stemmer* stemmer = stemmer_for(literal.language);
  std::string& query = queries_[stemmer];
  if (query.empty()) {
    Search any{Sort::kAny};
    if (const std::optional<Search> sought = words::read_search(search)) collect_sought(*sought, any);
    query = bytes_of(parsed_query(any.parts.empty() ? kNothing : QueryWriter(only(stemmer)).write(any)));
  }
  const Datum vector = words_vector(literal);
  const Datum words = bytes_datum(query);
  constexpr int32 kByLogarithmOfLength = 1;
  return DatumGetFloat4(
      call([=] { return DirectFunctionCall3(ts_rank_ttf, vector, words, kByLogarithmOfLength); }));
}

}  // namespace rqlstore::pg
