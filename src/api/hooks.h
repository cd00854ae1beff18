#pragma once

namespace rqlstore::api {

void install_hooks();

}  // namespace rqlstore::api
