#pragma once

#include "server/http/message.h"
#include "server/options.h"

// Keeps a page that the user happens to have open from using the server through their browser.
namespace rqlstore::server {

// Throws a Refusal unless the request may come from where it does.
void check_origin(const Request& request, const Options& options);

// Throws a Refusal if the request would write with credentials on behalf of just any page.
void check_origin_for_writing(const Request& request, const Options& options);

void add_access_headers(const Request& request, const Options& options, Response& response);

// The scheme and host by which the client knows the server.
std::string own_origin(const Request& request, const Options& options);

}  // namespace rqlstore::server
