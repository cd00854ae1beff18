#pragma once

namespace rqlstore::query {

struct Analysis;

// While it lasts, an error that comes of taking a call for one column of jsonb gets a hint.
class Advice {
 public:
  // The parser's own callback must be the latest, and ours goes below it.
  explicit Advice(const Analysis& analysis);
  ~Advice() { end(); }
  Advice(const Advice&) = delete;
  Advice& operator=(const Advice&) = delete;

  // Takes ours off the stack of callbacks. Not inside pg::call(), which would put it back.
  void finish();

 private:
  void end();

  const Analysis& analysis_;
  bool has_added_callback_ = false;
};

}  // namespace rqlstore::query
