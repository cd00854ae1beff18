#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <xercesc/framework/MemoryManager.hpp>

#include "loader/read/document.h"

namespace rqlstore::read {

// Keeps what Xerces makes of a document in proportion to its size. Xerces expands entities within attributes
// and the DTD without telling anyone, but it allocates for each, so the place to watch is its memory manager.
class XmlBudget final : public xercesc::MemoryManager {
 public:
  explicit XmlBudget(const std::function<void()>& keep_alive) : keep_alive_(keep_alive) {}
  // Frees what Xerces lost when an exception passed through it.
  ~XmlBudget() override;

  // Null ends the watch.
  void watch(const Document* document);
  void count_input(size_t bytes);
  void count_output(size_t bytes) {
    output_bytes_ += bytes;
    input_at_last_output_ = input_bytes_;
    if (output_bytes_ > output_allowed_) refuse();
  }

  // Throws the cause of an OutOfMemoryException. After one, nothing that Xerces has made may be used again.
  [[noreturn]] void throw_failure() const;

  void* allocate(XMLSize_t bytes) override;
  void deallocate(void* memory) override;
  MemoryManager* getExceptionMemoryManager() override { return this; }

 private:
  struct alignas(std::max_align_t) Block {
    Block* previous;
    Block* next;
    size_t bytes;
  };

  void admit(size_t bytes);
  [[noreturn]] void refuse() const;

  const std::function<void()>& keep_alive_;
  const Document* document_ = nullptr;
  std::exception_ptr failure_;
  Block blocks_{&blocks_, &blocks_, 0};
  uint64_t live_bytes_ = 0;
  uint64_t live_at_start_ = 0;
  uint64_t allocations_ = 0;
  uint64_t input_bytes_ = 0;
  uint64_t input_at_last_output_ = 0;
  uint64_t output_bytes_ = 0;
  uint64_t output_allowed_ = 0;
};

}  // namespace rqlstore::read
