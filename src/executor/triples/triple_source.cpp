#include "executor/triples/triple_source.h"

#include <utility>

#include "pg/guard.h"

namespace rqlstore::executor {

namespace {

using store::Sort;
using Way = Read::Way;

constexpr Sort kSorts[] = {Sort::kProperty, Sort::kClass};

bool allows(const std::optional<Id>& key, Id id) { return !key || *key == id; }

int label_column(Sort sort) { return sort == Sort::kClass ? TripleColumn::kObject : TripleColumn::kProperty; }

TableReader::Wanted columns_to_read(const planner::TripleScan& what, const std::vector<int>& columns) {
  TableReader::Wanted wanted;
  for (const int column : columns) wanted.set(column - 1);
  // The conditions on the keys are tested again, so those columns are among the wanted. A class is read as
  // the object.
  wanted.set(TripleColumn::kOrigin);
  if (what.implied)
    wanted.set(TripleColumn::kSubject)
        .set(TripleColumn::kProperty)
        .set(TripleColumn::kObject)
        .set(TripleColumn::kValue);
  if (what.unnamed_graph_only) wanted.set(TripleColumn::kGraphs);
  return wanted;
}

}  // namespace

TripleSource::TripleSource(store::Store store, planner::TripleScan what, Snapshot snapshot,
                           std::vector<int> columns)
    : directory_(std::move(store)),
      what_(what),
      columns_(std::move(columns)),
      reader_(directory_, snapshot, columns_to_read(what, columns_)),
      outlines_(directory_.store(), snapshot),
      snapshot_(snapshot),
      output_(columns_.size()) {
  // The outlines tell the classes without a look at the class tables.
  if (what_.types) pg::require_select(directory_.store().relid(store::Shape::kInstances));
  passed_.columns.resize(columns_.size());
}

bool TripleSource::is_wanted(Sort sort) const {
  return sort == Sort::kProperty
             ? what_.statements
             : what_.types && !keys_.text_key && allows(keys_.property, directory_.type_property());
}

bool TripleSource::may_match(Sort sort, Id label) {
  const std::optional<Id> key = key_of(sort);
  return !key || *key == label ||
         (what_.implied && store::contains(directory_.label(sort, label)->ancestors, *key));
}

void TripleSource::seek(const std::optional<TripleKeys>& keys) {
  reads_.clear();
  read_.reset();
  chosen_.clear();
  linked_.clear();
  listed_.clear();
  if (!keys) return;
  keys_ = *keys;
  if (keys_.subject) plan_by_subject(*keys_.subject);
  for (const Sort sort : kSorts) {
    if (!keys_.subject && is_wanted(sort)) plan_reads(sort);
    if (what_.implied && what_.statements) plan_links(sort);
  }
  std::sort(reads_.rbegin(), reads_.rend());
  reads_.erase(std::unique(reads_.begin(), reads_.end()), reads_.end());
}

void TripleSource::plan_by_subject(Id subject) {
  const bool needs_class_rows = what_.unnamed_graph_only || std::ranges::any_of(columns_, [](int column) {
                                  return column > TripleColumn::kGraphs;
                                });
  store::IdSet classes;
  for (const store::outline::Item item : outlines_.of(subject)) {
    const Sort sort = store::outline::is_class(item) ? Sort::kClass : Sort::kProperty;
    const Id label = store::outline::id_of(item);
    if (!is_wanted(sort) || !may_match(sort, label)) continue;
    if (sort == Sort::kProperty || needs_class_rows) {
      reads_.push_back({directory_.label(sort, label)->home, Way::kBySubject, Int64GetDatum(subject)});
    } else {
      what_.implied ? store::merge(classes, directory_.label(sort, label)->ancestors)
                    : store::insert(classes, label);
    }
  }
  for (const Id id : classes) {
    if (allows(keys_.object, id)) listed_.push_back({subject, directory_.type_property(), id});
  }
}

void TripleSource::plan_reads(Sort sort) {
  const auto add = [&](store::TableNumber number, std::optional<Id> label) {
    const uint32_t features = directory_.tables().at(number).features;
    if (sort == Sort::kProperty && keys_.object) {
      if ((features & store::kResourceObjects) != 0)
        reads_.push_back({number, Way::kByObject, Int64GetDatum(*keys_.object)});
    } else if (keys_.text_key) {
      if ((features & store::kLiterals) != 0) reads_.push_back({number, Way::kByTextKey, *keys_.text_key});
    } else if ((features & store::kRows) != 0) {
      reads_.push_back(label && (features & store::kGuests) != 0
                           ? Read{number, Way::kByLabel, Int64GetDatum(*label)}
                           : Read{number});
    }
  };
  const std::optional<Id> key = key_of(sort);
  if (!key) {
    for (const auto& [number, table] : directory_.tables()) {
      if (table.sort == sort) add(number, std::nullopt);
    }
    return;
  }
  const auto members =
      what_.implied ? directory_.descendants(sort, *key) : std::make_shared<const store::IdSet>(1, *key);
  for (const Id member : *members) {
    pg::check_interrupts();
    if (const auto label = directory_.label(sort, member); label->has_rows) add(label->home, member);
  }
}

void TripleSource::plan_links(Sort sort) {
  const Id link = directory_.link_property(sort);
  if (link == 0 || keys_.text_key || !allows(keys_.property, link)) return;
  if (keys_.subject) return linked_.push_back({sort, *keys_.subject});
  const auto members = directory_.descendants(sort, keys_.object.value_or(0));
  for (const Id member : *members) linked_.emplace_back(sort, member);
}

const Batch* TripleSource::next() {
  while (true) {
    pg::check_interrupts();
    if (!chosen_.empty()) return give_chosen();
    if (!listed_.empty()) return give_listed();
    if (read_ && (rows_ = reader_.next()) != nullptr) {
      if (sort_ == Sort::kClass) {
        Column& property = (*rows_)[TripleColumn::kProperty];
        std::fill_n(property.values.begin(), rows_->size, Int64GetDatum(directory_.type_property()));
        std::fill_n(property.nulls.begin(), rows_->size, false);
      }
      if (needs_no_choice()) break;
      choose_rows();
    } else if (!reads_.empty()) {
      read_ = reads_.back();
      reads_.pop_back();
      sort_ = directory_.tables().at(read_->table).sort;
      reader_.start(*read_);
    } else if (!linked_.empty()) {
      list_links();
    } else {
      return nullptr;
    }
  }
  passed_.size = rows_->size;
  for (size_t i = 0; i < columns_.size(); ++i) passed_.columns[i] = rows_->columns[columns_[i] - 1];
  return &passed_;
}

// Whether the rows that have been read are the triples to give, as they mostly are.
bool TripleSource::needs_no_choice() {
  const auto all = [this](int column, auto accepts) {
    const Column& fields = (*rows_)[column];
    bool are_accepted = true;
    for (size_t row = 0; row < rows_->size; ++row)
      are_accepted &= accepts(fields.values[row], fields.nulls[row]);
    return are_accepted;
  };
  const auto is_null = [](Datum, bool is_absent) { return is_absent; };
  if (!all(TripleColumn::kOrigin, is_null) ||
      (what_.unnamed_graph_only && !all(TripleColumn::kGraphs, is_null)))
    return false;
  if (!what_.implied && read_->way != Way::kByLabel) return true;
  const Datum first = read_->way == Way::kByLabel ? read_->key : (*rows_)[label_column(sort_)].values[0];
  if (!all(label_column(sort_), [first](Datum label, bool) { return label == first; })) return false;
  const Id label = DatumGetInt64(first);
  const bool is_link = sort_ == Sort::kProperty && (label == directory_.link_property(Sort::kClass) ||
                                                    label == directory_.link_property(Sort::kProperty));
  return !what_.implied ||
         (!is_link && (key_of(sort_) == label || directory_.label(sort_, label)->ancestors.size() <= 1));
}

void TripleSource::choose_rows() {
  OwnBatch& rows = *rows_;
  const std::optional<Id> key = key_of(sort_);
  store::Directory::LabelPtr known;
  Id known_label = 0;
  for (auto row = static_cast<uint32_t>(rows.size); row-- > 0;) {
    const auto field = [&](int column) {
      return NullableDatum{rows[column].values[row], rows[column].nulls[row]};
    };

    const Id label = DatumGetInt64(field(label_column(sort_)).value);
    if (is_copy(rows[TripleColumn::kOrigin], row) ||
        (read_->way == Way::kByLabel && Int64GetDatum(label) != read_->key) ||
        (what_.unnamed_graph_only && !is_in_unnamed_graph(rows[TripleColumn::kGraphs], row)))
      continue;
    if (!what_.implied) {
      chosen_.push_back({row, label});
      continue;
    }
    const Fact fact{sort_, DatumGetInt64(field(TripleColumn::kSubject).value), label,
                    field(TripleColumn::kObject), field(TripleColumn::kValue)};
    if (allows(key, label) && !is_link_of_catalogue(fact)) chosen_.push_back({row, label});
    if (std::exchange(known_label, label) != label || !known) known = directory_.label(sort_, label);
    for (const Id ancestor : known->ancestors) {
      if (ancestor == label || !allows(key, ancestor)) continue;
      if (!implications_) implications_.emplace(directory_, outlines_, snapshot_, what_.unnamed_graph_only);
      if (implications_->stands_for(fact, ancestor)) chosen_.push_back({row, ancestor});
    }
  }
}

// list_links() gives such a triple.
bool TripleSource::is_link_of_catalogue(const Fact& fact) {
  if (fact.sort != Sort::kProperty || fact.object.isnull) return false;
  const Id object = DatumGetInt64(fact.object.value);
  return std::ranges::any_of(kSorts, [&](Sort sort) {
    return fact.label == directory_.link_property(sort) &&
           (what_.reflexive_links || object != fact.subject) &&
           store::contains(directory_.label(sort, fact.subject)->ancestors, object);
  });
}

const Batch* TripleSource::give_chosen() {
  output_.size = std::min(chosen_.size(), kBatchRows);
  for (size_t position = 0; position < columns_.size(); ++position) {
    const int column = columns_[position] - 1;
    const Column& source = (*rows_)[column];
    for (size_t i = 0; i < output_.size; ++i) {
      const Choice& choice = chosen_[chosen_.size() - 1 - i];
      output_[position].values[i] =
          column == label_column(sort_) ? Int64GetDatum(choice.label) : source.values[choice.row];
      output_[position].nulls[i] = source.nulls[choice.row];
    }
  }
  chosen_.resize(chosen_.size() - output_.size);
  return &output_;
}

void TripleSource::list_links() {
  read_.reset();
  for (; !linked_.empty() && listed_.size() < kBatchRows; linked_.pop_back()) {
    const auto [sort, member] = linked_.back();
    const auto label = directory_.label(sort, member);
    for (const Id ancestor : label->ancestors) {
      if ((ancestor != member || what_.reflexive_links) && allows(keys_.object, ancestor))
        listed_.push_back({member, directory_.link_property(sort), ancestor});
    }
  }
}

const Batch* TripleSource::give_listed() {
  output_.size = std::min(listed_.size(), kBatchRows);
  for (size_t i = 0; i < output_.size; ++i, listed_.pop_back()) {
    const std::array ids = {listed_.back().subject, listed_.back().property, listed_.back().object};
    for (size_t position = 0; position < columns_.size(); ++position) {
      const auto column = static_cast<size_t>(columns_[position] - 1);
      output_[position].nulls[i] = column >= ids.size();
      output_[position].values[i] = column < ids.size() ? Int64GetDatum(ids[column]) : 0;
    }
  }
  return &output_;
}

void TripleSource::close() {
  reader_.close();
  outlines_.close();
  if (implications_) implications_->close();
}

}  // namespace rqlstore::executor
