#include <fmt/format.h>

#include "pg/locks.h"
#include "pg/other_writers.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "pg/steady_view.h"
#include "store/catalogue/blank.h"
#include "store/catalogue/options.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/store.h"

// Opening a store for writing: alone, or together with other writers.
namespace rqlstore::store {

std::optional<Store> Store::locate_for_writing(std::string_view name) {
  pg::require_writable();
  std::optional<Store> store = locate(name);
  if (!store || pg::may_update(store->header_table_)) return store;
  throw Error(sqlstate::kInsufficientPrivilege, fmt::format("permission denied to change store \"{}\"", name))
      .with_hint("Its owner can allow that with rdf_grant(role, 'write').");
}

std::optional<Store> Store::lock(std::string_view name, bool& is_first_write) {
  for (Oid locked = InvalidOid;;) {
    std::optional<Store> store = locate_for_writing(name);
    if (!store) return std::nullopt;
    if (pg::has_locked_writers_out(store->header_table_)) {
      is_first_write = store->header_table_ == locked;
      return store;
    }
    check_format(pg::first_integer(store->header_table_, kFormat), store->name_);
    pg::lock_writers_out(locked = store->header_table_);
  }
}

std::optional<Store> Store::find_for_writing(std::string_view name) {
  bool is_first_write = false;
  std::optional<Store> store = lock(name, is_first_write);
  if (!store) return std::nullopt;
  if (!store->read_header(pg::kWrite)) throw lost_header(*store);
  if (store->is_blank()) {
    const pg::AsOwner owner(store->header_table_);
    fill_blank(*store);
    store->read_header(pg::kWrite);
  }
  if (is_first_write) store->mark_as_written();
  return store;
}

Store Store::open_for_dropping(std::string_view name) {
  bool is_first_write = false;
  if (auto store = lock(name, is_first_write)) return std::move(*store);
  throw no_such_store(name);
}

Store Store::open_for_writing(std::string_view name) {
  if (auto store = find_for_writing(name)) return std::move(*store);
  throw no_such_store(name);
}

// Updating the one row of _store shows a transaction with an old snapshot that it has missed a write. Once is
// enough, and a transaction of many small writes would otherwise leave a long chain of versions.
void Store::mark_as_written() const {
  const pg::AsOwner owner(header_table_);
  renew_write_grants(header_table_);
  if (pg::execute(fmt::format("UPDATE {} SET version = version", table(Shape::kStore))) == 0 ||
      has_missed_company())
    throw pg::serialization_failure();
}

// Writers who share the store leave _store alone, but each renews its subjects' rows in the dictionary.
bool Store::has_missed_company() const {
  return pg::keeps_one_snapshot() && Store(*this).allows_company() &&
         pg::has_unseen_rows(write(Shape::kResources));
}

// Reads the header anew.
bool Store::allows_company() {
  if (!traits_of(*this, pg::kWrite).has_concurrent_writers) return false;
  const pg::SteadyView view(schema_, pg::SteadyView::Moment::kNow);
  if (!read_header(pg::kWrite) || is_blank() || (inference_ != "none" && inference_ != kDefaultInference))
    return false;
  const pg::Table rules = write(Shape::kRules);
  return pg::Scan(rules).next() == nullptr;
}

std::optional<Store> Store::find_to_change(std::string_view name) {
  for (Oid joined = InvalidOid;;) {
    std::optional<Store> store = locate_for_writing(name);
    if (!store) return std::nullopt;
    const Oid header = store->header_table_;
    const bool is_alone = pg::has_locked_writers_out(header);
    const bool has_joined = pg::has_joined_writers(header);
    if (!is_alone && !has_joined && traits_of(*store, pg::kWrite).has_concurrent_writers) {
      pg::join_writers(joined = header);
      continue;
    }
    if (!is_alone && has_joined && store->allows_company()) {
      store->require_latest_header();
      store->has_just_joined_ = joined == header;
      return store;
    }
    if (joined == header) pg::leave_writers(header);
    // It is found again. A second lock on it would stand in the way of a writer ahead of us who drops the
    // store.
    pg::unlock_table(header);
    return find_for_writing(name);
  }
}

Store Store::open_to_change(std::string_view name) {
  std::optional<Store> store = find_to_change(name);
  if (!store) throw no_such_store(name);
  return std::move(*store);
}

Store Store::open_or_create_to_change(std::string_view name) {
  std::optional<Store> store = find_to_change(name);
  return store ? std::move(*store) : open_or_create(name);
}

bool Store::is_shared() const { return !pg::has_locked_writers_out(header_table_); }

bool Store::may_change_catalogue() const { return !is_shared() || pg::has_locked_catalogue(header_table_); }

void Store::exclude_other_writers() const {
  if (is_shared()) open_for_writing(name_);
}

bool Store::try_to_exclude_other_writers() const {
  return !is_shared() ||
         (pg::try_to_lock_writers_out(header_table_) && has_latest_header() && !has_missed_company());
}

bool Store::has_latest_header() const {
  if (!pg::keeps_one_snapshot()) return true;
  const pg::SteadyView view(schema_);
  const pg::Table header = write(Shape::kStore);
  pg::Scan scan(header);
  return scan.next() != nullptr && scan.is_latest();
}

void Store::require_latest_header() const {
  if (!has_latest_header()) throw pg::serialization_failure();
}

}  // namespace rqlstore::store
