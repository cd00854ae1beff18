#include "reasoner/clause.h"

#include <fmt/core.h>

#include <algorithm>

#include "reasoner/builtins.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::reasoner {
namespace {

bool is_universal(std::string_view uri) {
  return uri == vocabulary::kResource || uri == RQLSTORE_OWL "Thing";
}

bool is_matched_by_value(const Term& term) {
  if (!term.is_literal()) return false;
  const xsd::Family family = xsd::family_of(decode(term.text).datatype);
  return family >= xsd::Family::kInteger && family <= xsd::Family::kBoolean;
}

// Nothing is stored about the members of these classes, but any resource or fitting literal is one.
void replace_unstored_classes(Clause& clause) {
  for (size_t i = clause.body.size(); i-- > 0;) {
    const Atom atom = clause.body[i];
    if (shape_of(atom) != Shape::kClass) continue;
    const bool is_datatype = vocabulary::is_literal_type(atom.object.text);
    if (!is_datatype && !is_universal(atom.object.text)) continue;
    clause.body.erase(clause.body.begin() + static_cast<ptrdiff_t>(i));
    if (atom.subject.is_variable() && !clause.binds(atom.subject.variable)) {
      clause.body.insert(clause.body.begin() + static_cast<ptrdiff_t>(i), atom);
    } else {
      clause.calls.push_back(is_datatype ? Call{"isDType", {atom.subject, atom.object}}
                                         : Call{"notLiteral", {atom.subject}});
    }
  }
}

bool is_impossible(const Clause& clause) {
  const auto misplaces_literal = [](const Atom& atom) {
    return atom.subject.is_literal() || atom.predicate.is_literal() ||
           (atom.object.is_literal() && shape_of(atom) != Shape::kProperty &&
            shape_of(atom) != Shape::kAnyProperty);
  };
  const Atom& head = clause.head;
  return misplaces_literal(head) || std::ranges::any_of(clause.body, misplaces_literal) ||
         (shape_of(head) == Shape::kClass &&
          (is_universal(head.object.text) || vocabulary::is_literal_type(head.object.text)));
}

void add_variants(const Clause& clause, size_t from, std::vector<Clause>& variants) {
  for (size_t i = from; i < clause.body.size(); ++i) {
    const Term& predicate = clause.body[i].predicate;
    const auto repeats = [&](const Atom& atom) { return atom.predicate.variable == predicate.variable; };
    if (!predicate.is_variable() || std::any_of(clause.body.data(), &clause.body[i], repeats) ||
        clause.is_membership(predicate)) {
      continue;
    }
    for (const auto special : {vocabulary::kType, vocabulary::kSubClassOf, vocabulary::kSubPropertyOf}) {
      Clause variant = clause;
      variant.substitute(predicate.variable, Term::constant(special));
      add_variants(variant, i + 1, variants);
    }
  }
  if (!is_impossible(clause)) variants.push_back(clause);
}

}  // namespace

Shape shape_of(const Atom& atom) {
  if (atom.predicate.is_variable()) return Shape::kAnyProperty;
  const std::string& predicate = atom.predicate.text;
  if (predicate == vocabulary::kType) return atom.object.is_variable() ? Shape::kAnyClass : Shape::kClass;
  if (predicate == vocabulary::kSubClassOf) return Shape::kClassLink;
  return predicate == vocabulary::kSubPropertyOf ? Shape::kPropertyLink : Shape::kProperty;
}

bool is_axiom(const Atom& atom) {
  const std::string& predicate = atom.predicate.text;
  if (shape_of(atom) == Shape::kClass)
    return vocabulary::is_builtin(atom.object.text) && atom.object.text.ends_with("Property");
  if (predicate.starts_with(vocabulary::kOwl))
    return predicate != RQLSTORE_OWL "sameAs" && predicate != RQLSTORE_OWL "differentFrom";
  return shapes_catalogue(atom);
}

bool shapes_catalogue(const Atom& atom) {
  const std::string& predicate = atom.predicate.text;
  return is_link(shape_of(atom)) || predicate == vocabulary::kDomain || predicate == vocabulary::kRange;
}

bool Clause::binds(int variable) const {
  return std::ranges::any_of(body, [variable](const Atom& atom) {
    return std::ranges::any_of(atom.terms(),
                               [variable](const Term* term) { return term->variable == variable; });
  });
}

bool Clause::computes() const {
  return std::ranges::any_of(calls, [](const Call& call) { return find_builtin(call.name)->computes(); });
}

bool Clause::is_membership(const Term& variable) const {
  return std::ranges::any_of(calls, [&](const Call& call) {
    return call.name == "isMembership" && call.arguments[0].variable == variable.variable;
  });
}

void Clause::substitute(int variable, const Term& value) {
  const auto replace = [&](Term& term) {
    if (term.variable == variable) term = value;
  };
  const auto replace_in = [&](Atom& atom) {
    for (Term* term : {&atom.subject, &atom.predicate, &atom.object}) replace(*term);
  };
  std::ranges::for_each(body, replace_in);
  replace_in(head);
  for (Call& call : calls) std::ranges::for_each(call.arguments, replace);
}

std::string Clause::identity() const {
  std::string text = rule;
  const auto add = [&text](const Term& term) {
    text += fmt::format(" {} {} {}", term.variable, term.text.size(), term.text);
  };
  for (const Term* term : head.terms()) add(*term);
  for (const Atom& atom : body) {
    for (const Term* term : atom.terms()) add(*term);
  }
  for (const Call& call : calls) {
    text += ' ' + call.name;
    std::ranges::for_each(call.arguments, add);
  }
  return text;
}

std::vector<Clause> clauses_of(const rules::Rule& rule) {
  Clause clause{rule.name, rule.body, {}, {}, static_cast<int>(rule.variables.size()), {}};
  for (Call call : rule.calls) {
    auto& arguments = call.arguments;
    if (call.name == "makeSkolem") std::rotate(arguments.begin(), arguments.begin() + 1, arguments.end());
    if (call.name != "regex" || arguments.size() == 2) clause.calls.push_back(call);
    for (size_t i = 2; call.name == "regex" && i < arguments.size(); ++i) {
      const Term group = Term::constant(encode(TermView::literal(std::to_string(i - 1))));
      clause.calls.push_back({"regexGroup", {arguments[0], arguments[1], group, arguments[i]}, call.offset});
    }
  }
  std::vector<Clause> clauses(rule.head.size(), clause);
  for (size_t i = 0; i < clauses.size(); ++i) clauses[i].head = rule.head[i];
  return clauses;
}

std::vector<Clause> lower(Clause clause) {
  for (Atom& atom : clause.body) {
    if (!is_matched_by_value(atom.object)) continue;
    const Term constant = std::exchange(atom.object, clause.new_variable());
    clause.calls.push_back({"equal", {atom.object, constant}});
  }
  replace_unstored_classes(clause);
  std::vector<Clause> variants;
  add_variants(clause, 0, variants);
  return variants;
}

}  // namespace rqlstore::reasoner
