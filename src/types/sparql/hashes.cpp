// Digests, and the functions that give something new each time. Those are digests of a seed that is random
// for each solution and of a name for the call, so PostgreSQL may evaluate them as often as it likes.
#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <xxhash.h>

#include <array>
#include <cmath>

#include "types/error.h"
#include "types/sparql/library.h"
#include "types/sparql/number.h"

namespace rqlstore::sparql {
namespace {

Result digest(const Call& call) {
  if (!is_simple(call[0])) return std::nullopt;
  std::array<unsigned char, EVP_MAX_MD_SIZE> bytes{};
  size_t size = 0;
  if (EVP_Q_digest(nullptr, std::string(call.name).c_str(), nullptr, call[0].text.data(), call[0].text.size(),
                   bytes.data(), &size) == 0) {
    // The server's own use of OpenSSL must not find our error.
    ERR_clear_error();
    throw Error(sqlstate::kFeatureNotSupported,
                fmt::format("this server's OpenSSL does not offer {}", call.name));
  }
  std::string hex;
  for (size_t i = 0; i < size; ++i) hex += fmt::format("{:02x}", bytes[i]);
  return simple_literal(hex);
}

// A name that is no literal differs from all that a query can give to BNODE.
XXH128_hash_t random_bits(const Call& call) {
  const std::string input = encode(call[0]) + static_cast<char>(call[1].kind) + std::string(call[1].text);
  return XXH3_128bits(input.data(), input.size());
}

Result random_number(const Call& call) {
  const std::string text =
      fmt::format("{}", std::ldexp(static_cast<double>(random_bits(call).low64 >> 11), -53));
  const auto number = Number::of(TermView::literal(text, RQLSTORE_XSD "double"));
  return number ? typed_literal(number->canonical(), RQLSTORE_XSD "double") : Result();
}

Result uuid(const Call& call) {
  const auto [low, high] = random_bits(call);
  const std::string text =
      fmt::format("{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}", high >> 32, (high >> 16) & 0xFFFF, high & 0xFFF,
                  (low >> 50) | 0x8000, low & 0xFFFFFFFFFFFF);
  return call.name == "seeded-uuid" ? "urn:uuid:" + text : simple_literal(text);
}

Result blank_node(const Call& call) {
  const auto [low, high] = random_bits(call);
  return fmt::format("_:n{:016x}{:016x}", high, low);
}

Result named_blank_node(const Call& call) { return is_simple(call[1]) ? blank_node(call) : std::nullopt; }

constexpr Function kHashFunctions[] = {
    {"md5", 1, 1, kAnyString, digest},
    {"sha1", 1, 1, kAnyString, digest},
    {"sha256", 1, 1, kAnyString, digest},
    {"sha384", 1, 1, kAnyString, digest},
    {"sha512", 1, 1, kAnyString, digest},
    {"seeded-rand", 2, 2, xsd::kTypedDouble, random_number},
    {"seeded-uuid", 2, 2, xsd::kResource, uuid},
    {"seeded-struuid", 2, 2, kAnyString, uuid},
    {"seeded-bnode", 2, 2, xsd::kResource, blank_node},
    {"named-bnode", 2, 2, xsd::kResource, named_blank_node},
};

}  // namespace

Library hash_functions() { return kHashFunctions; }

}  // namespace rqlstore::sparql
