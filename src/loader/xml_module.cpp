#include <new>
#include <string>

#include <dlfcn.h>

#include "loader/read/xml_parser.h"
#include "types/error.h"

// Xerces brings libcurl and a TLS library with it, which would triple the time that a connection takes to
// load the extension. So it is in a module beside ours, whose name has the version, since they share classes.
namespace rqlstore::read {

namespace {

using Factory = decltype(&rqlstore_new_xml_engine);

Factory load_module() {
  Dl_info own{};
  dladdr(reinterpret_cast<void*>(&load_module), &own);
  std::string path = own.dli_fname != nullptr ? own.dli_fname : "";
  path.replace(path.rfind('/') + 1, std::string::npos, RQLSTORE_XML_MODULE);
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (void* factory = module != nullptr ? dlsym(module, "rqlstore_new_xml_engine") : nullptr)
    return reinterpret_cast<Factory>(factory);
  const char* told = dlerror();
  const std::string reason = told != nullptr ? told : "";
  // Only the text tells.
  if (reason.find("map ") != std::string::npos || reason.find("memory") != std::string::npos)
    throw std::bad_alloc();
  throw Error(sqlstate::kUndefinedFile, "could not load the XML parser")
      .with_detail(reason)
      .with_hint("If rqlstore has just been upgraded, try again in a new connection.");
}

}  // namespace

XmlEngine* rqlstore_new_xml_engine(const std::function<void()>& keep_alive) {
  static const Factory factory = load_module();
  return factory(keep_alive);
}

}  // namespace rqlstore::read
