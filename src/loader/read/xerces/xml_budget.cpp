#include "loader/read/xerces/xml_budget.h"

#include <fmt/core.h>

#include <cstdlib>
#include <xercesc/util/OutOfMemoryException.hpp>

#include "loader/read/limits.h"

namespace rqlstore::read {
namespace {

// One expansion takes about five allocations.
constexpr uint64_t kAllocationAllowance = 500000;
constexpr uint64_t kAllocationsPerByte = 20;
constexpr uint64_t kAllocationsPerCheck = 4096;
// Xerces holds text as UTF-16, in buffers that double.
constexpr uint64_t kMemoryPerByte = 8;

}  // namespace

XmlBudget::~XmlBudget() {
  for (Block* block = blocks_.next; block != &blocks_;) std::free(std::exchange(block, block->next));
}

void XmlBudget::watch(const Document* document) {
  document_ = document;
  live_at_start_ = live_bytes_;
  allocations_ = input_bytes_ = input_at_last_output_ = output_bytes_ = 0;
  output_allowed_ = kExpansionAllowance;
}

void XmlBudget::count_input(size_t bytes) {
  input_bytes_ += bytes;
  output_allowed_ += bytes * kExpansionFactor;
  if (document_ != nullptr) document_->check_length(input_bytes_ - input_at_last_output_);
}

void XmlBudget::refuse() const {
  throw document_->error(sqlstate::kProgramLimitExceeded, "entities expand out of proportion to the document")
      .with_detail(fmt::format("They may make it {} times as long, and {} MB more.", kExpansionFactor,
                               kExpansionAllowance >> 20));
}

void XmlBudget::admit(size_t bytes) {
  if (++allocations_ % kAllocationsPerCheck == 0) keep_alive_();
  if (allocations_ > kAllocationAllowance + kAllocationsPerByte * input_bytes_ ||
      live_bytes_ + bytes > live_at_start_ + kMemoryPerByte * output_allowed_) {
    refuse();
  }
  document_->check_memory(live_bytes_ + bytes);
}

void XmlBudget::throw_failure() const {
  if (failure_) std::rethrow_exception(failure_);
  throw std::bad_alloc();
}

void* XmlBudget::allocate(XMLSize_t bytes) {
  Block* block = nullptr;
  try {
    // Never while unwinding, where a second exception would end the process.
    if (document_ != nullptr && std::uncaught_exceptions() == 0) admit(bytes);
    block = static_cast<Block*>(std::malloc(sizeof(Block) + bytes));
    if (block == nullptr) throw std::bad_alloc();
  } catch (...) {
    // On any other exception Xerces tidies up, and can destroy twice what the failure left half made.
    failure_ = std::current_exception();
    throw xercesc::OutOfMemoryException();
  }
  *block = {&blocks_, blocks_.next, bytes};
  block->next->previous = blocks_.next = block;
  live_bytes_ += bytes;
  return block + 1;
}

void XmlBudget::deallocate(void* memory) {
  if (memory == nullptr || failure_) return;
  Block* block = static_cast<Block*>(memory) - 1;
  block->previous->next = block->next;
  block->next->previous = block->previous;
  live_bytes_ -= block->bytes;
  std::free(block);
}

}  // namespace rqlstore::read
