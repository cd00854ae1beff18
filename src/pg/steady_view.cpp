#include "pg/steady_view.h"

#include <exception>
#include <utility>

#include "pg/guard.h"

extern "C" {
#include <access/xact.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::pg {

namespace {

const SteadyView* innermost = nullptr;

Snapshot take(SteadyView::Moment moment) {
  using Moment = SteadyView::Moment;
  return call([moment] {
    PushCopiedSnapshot(moment == Moment::kStatement ? GetActiveSnapshot()
                       : moment == Moment::kNow     ? GetLatestSnapshot()
                                                    : GetTransactionSnapshot());
    Snapshot copy = RegisterSnapshot(GetActiveSnapshot());
    PopActiveSnapshot();
    copy->curcid = InvalidCommandId;  // above every command
    return copy;
  });
}

}  // namespace

SteadyView::SteadyView(Oid schema, Moment moment)
    : schema_(schema), snapshot_(take(moment)), outer_(std::exchange(innermost, this)) {}

SteadyView::~SteadyView() {
  innermost = outer_;
  if (std::uncaught_exceptions() == 0) UnregisterSnapshot(snapshot_);
}

Snapshot SteadyView::of(Oid schema) {
  const SteadyView* view = innermost;
  while (view != nullptr && view->schema_ != schema) view = view->outer_;
  return view == nullptr ? nullptr : view->snapshot_;
}

bool keeps_one_snapshot() { return IsolationUsesXactSnapshot(); }

}  // namespace rqlstore::pg
