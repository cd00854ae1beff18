#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "store/catalogue/format.h"
#include "types/error.h"

namespace rqlstore::store {

// A store that exists, is in a format we know, and that the current role may read.
class Store {
 public:
  static std::optional<Store> find(std::string_view name);
  static Store open(std::string_view name);
  // Absent unless the name is a store, in whatever format, that the role may read.
  static std::optional<int32_t> readable_format(std::string_view name);
  // These also wait for other writers, and keep them out until the transaction ends.
  static Store open_for_writing(std::string_view name);
  static Store create(std::string_view name, int32_t table_limit);
  static Store open_or_create(std::string_view name);
  // For a change of triples. Where the store has concurrent writers, these join them instead.
  static Store open_to_change(std::string_view name);
  static Store open_or_create_to_change(std::string_view name);
  // Only its name and tables are known, so that an incomplete store can be dropped too.
  static Store open_for_dropping(std::string_view name);

  const std::string& name() const { return name_; }
  Oid schema() const { return schema_; }
  const std::string& quoted_schema() const { return quoted_schema_; }
  // A table's quoted and qualified name.
  std::string table(std::string_view name) const;
  std::string table(Shape shape) const { return table(table_name(shape)); }
  Oid relid(Shape shape) const;
  pg::Table read(Shape shape) const { return open_table(relid(shape), shape, pg::kRead); }
  pg::Table write(Shape shape) const { return open_table(relid(shape), shape, pg::kWrite); }

  int32_t table_limit() const { return table_limit_; }
  // Only records the limit. The caller is the owner, and brings the tables into line.
  void set_table_limit(int32_t limit);
  // The catalogue's version, as the running statement sees it.
  int64_t version() const { return version_; }
  // none, hierarchy, rdfs or owl-rl.
  const std::string& inference() const { return inference_; }
  // Whether this call created the store, so that no other snapshot can know of it.
  bool is_new() const { return is_new_; }

  // See blank.h. A store that is open for writing never is.
  bool is_blank() const { return version_ == kBlankVersion; }
  static constexpr int64_t kBlankVersion = -1;

  static void check_format(std::optional<int32_t> format, const std::string& name);

  // Whether other transactions may be writing to it too. See write/company.h.
  bool is_shared() const;
  // Whether the call that opened it was the transaction's first to join the other writers.
  bool has_just_joined() const { return has_just_joined_; }
  // A writer that shares the store may only once it has locked the catalogue.
  bool may_change_catalogue() const;
  // Waits for the other writers, if there can be any, and keeps them out until the transaction ends.
  void exclude_other_writers() const;

  // The same, but returns false instead of waiting or failing.
  bool try_to_exclude_other_writers() const;
  // Throws if the transaction's snapshot has missed a change of the catalogue, or a writer that took its
  // turn.
  void require_latest_header() const;

  // Takes `count` consecutive numbers that were never given out, and returns the first.
  Id take_ids(int64_t count) const;
  // Tells every connection to drop what it has translated or planned.
  void announce_catalogue_change() const;

 private:
  Store() = default;
  static Error no_such_store(std::string_view name);
  static std::optional<Store> locate(std::string_view name);
  bool read_header(pg::Access access);
  static std::optional<Store> locate_for_writing(std::string_view name);
  static std::optional<Store> find_to_change(std::string_view name);
  bool allows_company();
  bool has_latest_header() const;
  bool has_missed_company() const;
  // Also tells whether this transaction is new to the store.
  static std::optional<Store> lock(std::string_view name, bool& is_first_write);
  static std::optional<Store> find_for_writing(std::string_view name);
  static bool reserve_name(std::string_view name);
  void mark_as_written() const;

  std::string name_;
  std::string quoted_schema_;
  std::string inference_;
  Oid schema_ = InvalidOid;
  Oid header_table_ = InvalidOid;
  int32_t table_limit_ = 0;
  int64_t version_ = 0;
  bool is_new_ = false;
  bool has_just_joined_ = false;
};

// Whether a snapshot sees this version of the catalogue, and no later one exists. Takes the OID of _store.
bool is_at_version(Oid header_table, int64_t version, Snapshot snapshot);

}  // namespace rqlstore::store
