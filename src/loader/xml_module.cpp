#include <string>

#include <dlfcn.h>

#include "loader/read/xml_parser.h"
#include "types/shared_library.h"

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
  Factory factory = nullptr;
  SharedLibrary("the XML parser", path.c_str()).find("rqlstore_new_xml_engine", factory);
  return factory;
}

}  // namespace

XmlEngine* rqlstore_new_xml_engine(const std::function<void()>& keep_alive) {
  static const Factory factory = load_module();
  return factory(keep_alive);
}

}  // namespace rqlstore::read
