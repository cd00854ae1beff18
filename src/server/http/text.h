#pragma once

#include "server/http/message.h"

// The syntax of URLs, forms and headers.
namespace rqlstore::server {

// These throw a Refusal for a broken escape, or a NUL.
std::string percent_decoded(std::string_view text, bool plus_is_space = false);
Fields read_form(std::string_view text);

// Escapes all that a header cannot hold, and "%".
std::string fit_for_header(std::string_view text);
std::string json_string(std::string_view text);

std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

// Of a header such as "text/turtle; charset=UTF-8", in lower case.
std::string media_type_of(std::string_view header);
std::string parameter_of(std::string_view header, std::string_view name);

}  // namespace rqlstore::server
