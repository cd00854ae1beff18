#include <algorithm>
#include <deque>
#include <set>
#include <unordered_map>

#include <fmt/core.h>

#include "pg/memory.h"
#include "reasoner/validation/check.h"
#include "types/ascii.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

extern "C" {
#include <miscadmin.h>
}

// Which of OWL 2's profiles the asserted axioms lie in, by the grammars of "OWL 2 Web Ontology Language
// Profiles".
namespace rqlstore::validation {

namespace {

enum Profile : uint8_t { kEl = 1, kQl = 2, kRl = 4, kAll = 7 };
// Where a class expression stands. The last is the filler of an existential that QL concludes.
enum Side : uint8_t { kSub, kSuper, kEquivalent, kNamed };

// With the profiles that allow it on each side.
struct Construct {
  std::string_view name;
  std::array<uint8_t, 3> allowed;
};
constexpr Construct kConstructs[] = {{"intersectionOf", {kEl | kRl, kAll, kEl | kRl}},
                                     {"unionOf", {kRl, 0, 0}},
                                     {"oneOf", {kEl | kRl, kEl, kEl}},
                                     {"complementOf", {0, kQl | kRl, 0}},
                                     {"someValuesFrom", {kAll, kEl | kQl, kEl | kQl}},
                                     {"allValuesFrom", {0, kRl, 0}},
                                     {"hasValue", {kEl | kRl, kEl | kRl, kEl | kRl}},
                                     {"hasSelf", {kEl, kEl, kEl}},
                                     {"maxCardinality", {0, kRl, 0}},
                                     {"maxQualifiedCardinality", {0, kRl, 0}},
                                     {"minCardinality", {}},
                                     {"minQualifiedCardinality", {}},
                                     {"cardinality", {}},
                                     {"qualifiedCardinality", {}},
                                     {"withRestrictions", {}},
                                     {"datatypeComplementOf", {}}};

// Predicates, and classes of properties, that only some profiles have.
constexpr std::pair<std::string_view, uint8_t> kAxioms[] = {{"inverseOf", kQl | kRl},
                                                            {"propertyDisjointWith", kQl | kRl},
                                                            {"AllDisjointProperties", kQl | kRl},
                                                            {"propertyChainAxiom", kEl | kRl},
                                                            {"hasKey", kEl | kRl},
                                                            {"sameAs", kEl | kRl},
                                                            {"NegativePropertyAssertion", kEl | kRl},
                                                            {"disjointUnionOf", 0},
                                                            {"FunctionalProperty", kRl},
                                                            {"InverseFunctionalProperty", kRl},
                                                            {"TransitiveProperty", kEl | kRl},
                                                            {"SymmetricProperty", kQl | kRl},
                                                            {"AsymmetricProperty", kQl | kRl},
                                                            {"IrreflexiveProperty", kQl | kRl},
                                                            {"ReflexiveProperty", kEl | kQl}};

constexpr std::string_view kDatatypesOfAll =
    " decimal integer nonNegativeInteger string normalizedString token Name NCName NMTOKEN hexBinary "
    "base64Binary anyURI dateTime dateTimeStamp ";
constexpr std::string_view kDatatypesOfRl =
    " nonPositiveInteger positiveInteger negativeInteger long int short byte unsignedLong unsignedInt "
    "unsignedShort unsignedByte float double language boolean ";

// Of the types, only those that are OWL's own or anonymous.
constexpr std::string_view kTriples = R"(
    WITH named AS MATERIALIZED (
        SELECT id, {uri id}::text AS uri FROM (SELECT id FROM {classes} UNION SELECT id FROM {properties}) e),
    wanted AS (
        SELECT id, uri FROM named WHERE uri ~ '^_:|^http://www.w3.org/(2002/07/owl#|1999/02/22-rdf-syntax-ns#(first|rest)$|2000/01/rdf-schema#(subClassOf|domain|range|Datatype)$)')
    SELECT subject, property, object, {uri subject}::text, p, coalesce({uri object}::text, value::text)
    FROM (SELECT subject, property, object, value, uri AS p FROM {statements} s JOIN wanted ON id = property WHERE origin IS NULL
          UNION ALL SELECT i.id, {id rdf:type}, class, NULL, '#type' FROM {instances} i JOIN wanted ON wanted.id = class
          WHERE origin IS NULL AND wanted.uri <> 'http://www.w3.org/2002/07/owl#NamedIndividual') t
    ORDER BY 4, 5, 6)";

struct Triple {
  Id subject;
  Id predicate;
  Id object;
  bool has_blank_subject;
  std::string name;  // of the predicate
  std::string text;  // of the object
};

class Profiler {
 public:
  explicit Profiler(const store::Relations& relations) {
    pg::Cursor rows = relations.open(kTriples);
    for (pg::ScratchMemory row_memory; const pg::Row* row = rows.next(); row_memory.reset()) {
      const Triple& triple = triples_.emplace_back(
          Triple{row->bigint(0), row->bigint(1), row->is_null(2) ? 0 : row->bigint(2),
                 row->text(3).starts_with("_:"), std::string(row->text(4).substr(row->text(4).find('#') + 1)),
                 std::string(row->text(5))});
      about_[triple.subject].push_back(&triple);
    }
    rows.close();
    for (const Triple& triple : triples_) {
      faults_ = {};
      check_axiom(triple);
      for (size_t i = 0; i < outside_.size(); ++i) {
        if (faults_[i] != 0 && outside_[i].count++ == 0)
          outside_[i].sql =
              fmt::format("SELECT {}::bigint, nullif({}::bigint, 0), nullif({}::bigint, 0), NULL, {}::bigint",
                          triple.subject, triple.predicate, triple.object, faults_[i]);
      }
    }
  }

  std::vector<Check> report() const {
    std::vector<Check> checks;
    for (const char* name : {"EL", "QL", "RL"}) {
      const auto& [count, sql] = outside_[checks.size()];
      checks.push_back(
          {Severity::kInfo, fmt::format("{}-owl-{}", count == 0 ? "in" : "not-in", ascii::lower(name)),
           count == 0 ? "SELECT NULL::bigint" : sql,
           count == 0
               ? fmt::format("the axioms lie in OWL 2 {}", name)
               : fmt::format(
                     "{} axiom{} outside OWL 2 {}, such as the {{p}} axiom of {{s}}, by its use of {{a}}",
                     count, count == 1 ? " lies" : "s lie", name)});
    }
    return checks;
  }

 private:
  struct Outside {
    size_t count = 0;
    std::string sql;
  };

  const Triple* find(Id subject, std::string_view name, std::string_view text = {}) {
    for (const Triple* triple : about_[subject]) {
      if (triple->name == name && (text.empty() || triple->text == text)) return triple;
    }
    return nullptr;
  }

  std::vector<const Triple*> members(Id list) {
    std::vector<const Triple*> found;
    for (const Triple* rest = nullptr;
         (rest = find(list, "rest")) != nullptr && found.size() < triples_.size(); list = rest->object) {
      pg::check_interrupts();
      const Triple* first = find(list, "first");
      if (first == nullptr) break;
      found.push_back(first);
    }
    return found;
  }

  bool is_of_data(Id property) { return find(property, "type", RQLSTORE_OWL "DatatypeProperty") != nullptr; }

  // Of the profiles that are being asked about, those that do not allow the culprit get a fault.
  void allow(uint8_t allowed, Id culprit, uint8_t asked = kAll) {
    for (size_t i = 0; i < faults_.size(); ++i) {
      if ((asked & ~allowed & (1U << i)) != 0 && faults_[i] == 0) faults_[i] = culprit;
    }
  }

  void check_axiom(const Triple& axiom) {
    seen_.clear();
    const std::string_view name = axiom.name == "type" && axiom.text.starts_with(vocabulary::kOwl)
                                      ? std::string_view(axiom.text).substr(vocabulary::kOwl.size())
                                      : axiom.name;
    for (const auto& [known, allowed] : kAxioms) {
      if (name == known)
        allow(allowed | (name == "FunctionalProperty" && is_of_data(axiom.subject) ? kEl : 0),
              axiom.name == "type" ? axiom.object : axiom.predicate);
    }
    if (name == "subClassOf" || name == "equivalentClass" || name == "disjointWith") {
      const Side left = name == "equivalentClass" ? kEquivalent : kSub;
      check(axiom.subject, "", axiom.has_blank_subject, left, kAll);
      check_object(axiom, name == "subClassOf" ? kSuper : left, kAll);
    } else if ((name == "domain" || name == "range") &&
               find(axiom.subject, "type", RQLSTORE_OWL "AnnotationProperty") == nullptr) {
      check_object(axiom, kSuper, kAll);
    } else if (name == "type" && axiom.text.starts_with("_:")) {
      allow(kEl | kRl, axiom.object);
      check_object(axiom, kSuper, kAll);
    } else if (name == "members" &&
               find(axiom.subject, "type", RQLSTORE_OWL "AllDisjointClasses") != nullptr) {
      for (const Triple* member : members(axiom.object)) check_object(*member, kSub, kAll);
    } else if (!axiom.has_blank_subject) {
      // OWL 1 could define a named class so.
      check_construct(axiom, kEquivalent, kAll);
    }
  }

  void check_object(const Triple& triple, Side side, uint8_t asked) {
    check(triple.object, triple.text, triple.text.starts_with("_:"), side, asked);
  }

  void check(Id node, std::string_view uri, bool is_blank, Side side, uint8_t asked) {
    pg::check_interrupts();
    pg::call(check_stack_depth);
    if (uri == RQLSTORE_OWL "Thing") allow(kEl | kQl, node, asked);
    if (uri == RQLSTORE_OWL "real" || uri == RQLSTORE_OWL "rational") allow(kEl | kQl, node, asked);
    if (uri.starts_with(vocabulary::kXsd)) {
      const std::string word = fmt::format(" {} ", uri.substr(vocabulary::kXsd.size()));
      allow(kDatatypesOfAll.find(word) != std::string_view::npos  ? kAll
            : kDatatypesOfRl.find(word) != std::string_view::npos ? kRl
                                                                  : 0,
            node, asked);
    }
    if (!is_blank || !seen_.emplace(node, side, asked).second) return;
    if (side == kNamed) return allow(0, node, asked);
    for (const Triple* triple : std::vector(about_[node])) check_construct(*triple, side, asked);
  }

  void check_construct(const Triple& triple, Side side, uint8_t asked) {
    const auto* construct = std::ranges::find(kConstructs, triple.name, &Construct::name);
    if (construct == std::end(kConstructs)) return;
    const std::string& name = triple.name;
    const bool is_data_range = find(triple.subject, "type", RQLSTORE_RDFS "Datatype") != nullptr ||
                               find(triple.subject, "type", RQLSTORE_OWL "DataRange") != nullptr;
    allow(!is_data_range             ? construct->allowed.at(side)
          : name == "intersectionOf" ? kAll
          : name == "oneOf"          ? kEl
                                     : 0,
          triple.predicate, asked);
    const bool is_of_thing = triple.text == RQLSTORE_OWL "Thing";
    if (name == "oneOf") {
      if (members(triple.object).size() != 1) allow(kRl, triple.predicate, asked);
    } else if (name == "intersectionOf" || name == "unionOf") {
      for (const Triple* member : members(triple.object)) check_object(*member, side, asked);
    } else if (name == "complementOf" || name == "allValuesFrom") {
      check_object(triple, name == "complementOf" ? kSub : side, asked);
    } else if (name == "someValuesFrom" && !is_of_thing) {
      const Triple* property = find(triple.subject, "onProperty");
      const bool has_data =
          (property != nullptr && is_of_data(property->object)) || triple.text.starts_with(vocabulary::kXsd);
      if (!has_data && side != kSuper) allow(kEl | kRl, triple.predicate, asked);
      check_object(triple, side, has_data ? asked : asked & ~kQl);
      if (!has_data) check_object(triple, kNamed, asked & kQl);
    } else if (name.starts_with("max")) {
      if (xsd::parse_double(triple.text).value_or(2) > 1) allow(0, triple.predicate, asked);
      for (const Triple* filler : {find(triple.subject, "onClass"), find(triple.subject, "onDataRange")}) {
        if (filler != nullptr && filler->text != RQLSTORE_OWL "Thing") check_object(*filler, kSub, asked);
      }
    }
  }

  std::deque<Triple> triples_;
  std::unordered_map<Id, std::vector<const Triple*>> about_;
  // Of the axiom that is being checked.
  std::array<Id, 3> faults_{};
  std::set<std::tuple<Id, Side, uint8_t>> seen_;
  std::array<Outside, 3> outside_;
};

}  // namespace

std::vector<Check> profile_report(const store::Relations& relations) { return Profiler(relations).report(); }

}  // namespace rqlstore::validation
