#pragma once

#include "loader/read/jsonld/context.h"

namespace rqlstore::read::jsonld {

// Defines the terms of one local context, each after those that it depends on. This is section 4.2.
class TermDefiner {
 public:
  struct Setting {
    const std::string& base_url;
    bool overrides_protected;
    // Throws unless a term's own context is valid on top of what is defined so far.
    std::function<void(const Json&)> check_scoped;
    // Hears of each definition.
    std::function<void(const std::string&, const Definition&)> count;
  };

  TermDefiner(Document& document, Context& context, const Json& local, Setting setting)
      : document_(document), context_(context), local_(local), setting_(std::move(setting)) {}

  void define_all();

 private:
  void define(const Json& entry);
  // Null if the term is to be ignored.
  std::shared_ptr<Definition> definition_of(const Json& entry);
  bool read_iri(const Json& entry, Definition& term);
  bool read_reverse(const Json& entry, const Json& reverse, Definition& term);
  void read_own_iri(const Json& entry, Definition& term);
  void read_type(const Json& type, Definition& term);
  void read_container(const Json& container, Definition& term) const;
  void read_option(const Json& entry, const Json& option, Definition& term);
  std::string expand(std::string_view value);
  bool is_true(const Json* flag, const char* code) const;
  void require(bool condition, const char* code, const Json& culprit) const;

  Document& document_;
  Context& context_;
  const Json& local_;
  Setting setting_;
  // False while a term is being defined.
  std::unordered_map<std::string_view, bool> defined_;
  size_t depth_ = 0;
};

}  // namespace rqlstore::read::jsonld
