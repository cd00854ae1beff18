#pragma once

#include <iconv.h>

#include <string>

#include "loader/read/document.h"
#include "loader/read/stream.h"

namespace rqlstore::read {

// Finds a document's encoding and gives its text as well-formed UTF-8, in blocks of whole characters.
class Decoder final : public Stream {
 public:
  // Looks at as much of `source` as is in its head. Text that `is_utf8` is so whatever it declares.
  Decoder(Lookahead& source, bool is_utf8, Document& document);
  ~Decoder() override;

  // The start of the text, good enough to tell its format by, and had without any message.
  const std::string& sample() const { return sample_; }
  bool is_sample_whole() const { return is_sample_whole_; }
  // Call before reading. XML allows any encoding that it declares; the other formats only UTF-8.
  void start(bool is_xml);
  std::string_view next() override;

 private:
  void follow_declaration(std::string_view head);
  bool open(const std::string& encoding);
  // These append to the output and return how much they took. They leave a character that is cut off.
  size_t convert(std::string_view bytes, bool is_last);
  size_t mend(std::string_view bytes, bool is_last);
  std::string_view decode_block();
  std::string_view block_before_padding();
  Position place() const;

  Lookahead& source_;
  Document& document_;
  bool is_utf8_;
  std::string encoding_ = "UTF-8";
  size_t mark_bytes_ = 0;
  iconv_t converter_ = nullptr;
  bool has_mended_ = false;
  int bad_bytes_in_a_row_ = 0;
  bool refuses_zeros_ = false;
  bool is_sample_whole_ = false;
  std::string sample_;
  std::string input_;
  std::string output_;
  std::string padding_;
  std::string released_;
  Position position_;  // of the next block
};

}  // namespace rqlstore::read
