#include "loader/read/decoder.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

#include "types/ascii.h"
#include "types/name_characters.h"
#include "types/utf8.h"

namespace rqlstore::read {
namespace {

using namespace std::string_view_literals;

constexpr size_t kLongestCharacter = 4;
// Western text has few accented letters side by side. More mean another script, which we cannot guess.
constexpr int kMostBadBytesInARow = 3;

// What some systems put after a file's text. Much more is the sign of a download that broke off.
constexpr std::string_view kPadding = "\0\x1A"sv;
constexpr size_t kLongestPadding = size_t{4} << 20;

// The bytes 0x80 to 0x9F. The others are as in Unicode.
constexpr std::u16string_view kWindows1252 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(kWindows1252.size() == 32);

struct Signature {
  std::string_view mark;
  const char* encoding;
};
constexpr Signature kMarks[] = {{"\xEF\xBB\xBF", "UTF-8"},
                                {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                {"\xFF\xFE", "UTF-16LE"},
                                {"\xFE\xFF", "UTF-16BE"}};

// Every format starts with ASCII, so the zeros tell a wide encoding that has no mark.
Signature signature_of(std::string_view head) {
  for (const Signature& signature : kMarks) {
    if (head.starts_with(signature.mark)) return signature;
  }
  std::string zeros;
  for (const char c : head.substr(0, 4)) zeros += c == 0 ? '0' : 'x';
  return {{},
          zeros == "x0x0"   ? "UTF-16LE"
          : zeros == "0x0x" ? "UTF-16BE"
          : zeros == "x000" ? "UTF-32LE"
          : zeros == "000x" ? "UTF-32BE"
                            : "UTF-8"};
}

std::string declared_encoding(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (!text.starts_with("<?xml")) return {};
  text = text.substr(0, text.find("?>"));
  const size_t quote = text.find_first_of("\"'", text.find("encoding"));
  if (quote == std::string_view::npos) return {};
  return std::string(text.substr(quote + 1, text.find(text[quote], quote + 1) - quote - 1));
}

// Lower case and without punctuation, so that spellings compare.
std::string key_of(std::string_view encoding) {
  std::string key = ascii::lower(encoding);
  std::erase_if(key, [](char c) { return c == '-' || c == '_'; });
  return key;
}

bool is_wide(std::string_view key) {
  return key.starts_with("utf16") || key.starts_with("utf32") || key.starts_with("unicode") ||
         key.find("ucs") != std::string_view::npos;
}

bool has_byte_between(std::string_view text, unsigned char low, unsigned char high) {
  return std::any_of(text.begin(), text.end(), [=](unsigned char c) { return c >= low && c <= high; });
}

}  // namespace

Decoder::Decoder(Lookahead& source, bool is_utf8, Document& document)
    : source_(source), document_(document), is_utf8_(is_utf8) {
  const std::string_view head = source.head(kBlockBytes);
  const Signature signature = signature_of(head);
  encoding_ = signature.encoding;
  mark_bytes_ = signature.mark.size();
  sample_ = head.substr(mark_bytes_, kBlockBytes);
  is_sample_whole_ = head.size() < kBlockBytes;
  if (encoding_ == "UTF-8") return;
  const size_t width = encoding_.starts_with("UTF-16") ? 2 : 4;
  size_t size = 0;
  for (size_t at = encoding_.ends_with("LE") ? 0 : width - 1; at < sample_.size(); at += width)
    sample_[size++] = sample_[at];
  sample_.resize(size);
}

Decoder::~Decoder() {
  if (converter_ != nullptr) iconv_close(converter_);
}

void Decoder::start(bool is_xml) {
  std::string& head = source_.head(0);
  head.erase(0, mark_bytes_);
  refuses_zeros_ = is_xml && document_.mode() != Mode::kSkip;
  if (!is_xml && encoding_ != "UTF-8") {
    document_.tolerate(fmt::format("the document is in {}, not UTF-8", encoding_), "it is converted");
  } else if (!is_xml && mark_bytes_ > 0) {
    document_.tolerate("the document starts with a byte-order mark", "it is ignored");
  } else if (is_xml && !is_utf8_) {
    follow_declaration(head);
  }
  if (encoding_ == "UTF-8" || open(encoding_)) return;
  const std::string problem = fmt::format("encoding {} is unknown", in_quotes(encoding_));
  if (utf8::valid_length(head) + (source_.is_whole() ? 1 : kLongestCharacter) <= head.size())
    throw document_.error(sqlstate::kFeatureNotSupported, problem);
  document_.tolerate(problem, "the document is read as UTF-8");
}

void Decoder::follow_declaration(std::string_view head) {
  const std::string declared = declared_encoding(sample_);
  const std::string key = key_of(declared);
  const bool is_utf8 = encoding_ == "UTF-8";
  if (key.empty() || (is_utf8 ? key == "utf8" : is_wide(key))) return;
  const std::string problem = fmt::format("the document declares encoding {}", in_quotes(declared));
  // Text in a legacy encoding is hardly ever well-formed UTF-8 by chance.
  const bool reads_as_utf8 =
      !document_.is_strict() && has_byte_between(head, 0x80, 0xFF) &&
      utf8::valid_length(head) + (source_.is_whole() ? 1 : kLongestCharacter) > head.size();
  if (!is_utf8 || mark_bytes_ > 0 || is_wide(key) || reads_as_utf8)
    return document_.tolerate(fmt::format("{} but is in {}", problem, encoding_),
                              "the declaration is ignored");
  if (!document_.is_strict() && (key == "usascii" || key == "ascii")) return;
  encoding_ = declared;
  if (!document_.is_strict() && (key == "iso88591" || key == "latin1") &&
      has_byte_between(head, 0x80, 0x9F)) {
    document_.warn(problem + " but has bytes of Windows-1252; it is read as that");
    encoding_ = "Windows-1252";
  }
}

bool Decoder::open(const std::string& encoding) {
  // A slash would pass options to iconv.
  if (!name_characters::is_nc_name(utf8::excerpt(encoding))) return false;
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) != -1) converter_ = converter;
  return converter_ != nullptr;
}

Position Decoder::place() const {
  Position place = position_;
  place.advance(output_);
  return place;
}

size_t Decoder::convert(std::string_view bytes, bool is_last) {
  char* in = const_cast<char*>(bytes.data());
  size_t in_left = bytes.size();
  char buffer[4096];
  for (int cause = E2BIG; cause == E2BIG;) {
    char* out = buffer;
    size_t out_left = sizeof buffer;
    // With no input, iconv gives up a letter that it held back for a following accent.
    const size_t result = iconv(converter_, bytes.empty() ? nullptr : &in, &in_left, &out, &out_left);
    cause = result == static_cast<size_t>(-1) ? errno : 0;
    const std::string_view text(buffer, out - buffer);
    const size_t valid = utf8::valid_length(text);
    output_ += text.substr(0, valid);
    if (cause == EILSEQ || (cause == EINVAL && is_last) || valid < text.size()) {
      const Position at = place();
      throw document_.error(sqlstate::kCharacterNotInRepertoire,
                            fmt::format("the bytes here are not {}", encoding_), &at);
    }
  }
  return bytes.size() - in_left;
}

size_t Decoder::mend(std::string_view bytes, bool is_last) {
  for (size_t taken = 0;; ++taken) {
    const size_t valid = utf8::valid_length(bytes.substr(taken));
    output_ += bytes.substr(taken, valid);
    taken += valid;
    if (valid > 0) bad_bytes_in_a_row_ = 0;
    if (bytes.size() - taken < (is_last ? 1 : kLongestCharacter)) return taken;

    const auto byte = static_cast<unsigned char>(bytes[taken]);
    const bool is_other_script =
        ++bad_bytes_in_a_row_ > kMostBadBytesInARow && document_.mode() != Mode::kSkip;
    if (!std::exchange(has_mended_, true) || is_other_script) {
      const Position at = place();
      const std::string problem = fmt::format("byte 0x{:02X} is not UTF-8", byte);
      if (is_other_script || document_.is_strict()) {
        throw document_.error(sqlstate::kCharacterNotInRepertoire, problem, &at)
            .with_hint("Convert the document to UTF-8 or, if it is XML, declare its encoding.");
      }
      document_.warn(problem + "; this and all such bytes are read as Windows-1252", &at);
    }
    utf8::append(output_, byte < 0xA0 ? kWindows1252[byte - 0x80] : byte);
  }
}

std::string_view Decoder::next() {
  const std::string_view block = block_before_padding();
  // Xerces would take a zero for the end of the document.
  const size_t zero = refuses_zeros_ ? block.find('\0') : std::string_view::npos;
  position_.advance(block.substr(0, zero));
  if (zero == std::string_view::npos) return block;
  throw document_.error(sqlstate::kCharacterNotInRepertoire, "XML does not allow U+0000", &position_);
}

// What may be padding is held back until more text follows.
std::string_view Decoder::block_before_padding() {
  while (true) {
    std::string_view block = decode_block();
    if (block.empty()) break;
    const size_t text_bytes = block.find_last_not_of(kPadding) + 1;
    if (text_bytes == 0 && padding_.size() < kLongestPadding) {
      padding_ += block;
      continue;
    }
    const std::string_view text = text_bytes == 0 ? block : block.substr(0, text_bytes);
    released_ = std::exchange(padding_, block.substr(text.size()));
    return released_.empty() ? text : released_.append(text);
  }
  const std::string padding = std::exchange(padding_, {});
  if (padding.starts_with('\0')) {
    document_.tolerate("the document ends with zero bytes", "they are ignored", &position_);
  } else if (!padding.empty()) {
    document_.tolerate("the document ends with Ctrl-Z", "it is ignored", &position_);
  }
  return {};
}

std::string_view Decoder::decode_block() {
  output_.clear();
  for (bool is_last = false; output_.empty() && !is_last;) {
    const std::string_view block = source_.next();
    is_last = block.empty();
    if (converter_ == nullptr && input_.empty() && utf8::is_valid(block)) {
      bad_bytes_in_a_row_ = 0;
      return block;
    }
    input_ += block;
    input_.erase(0, converter_ == nullptr ? mend(input_, is_last) : convert(input_, is_last));
  }
  return output_;
}

}  // namespace rqlstore::read
