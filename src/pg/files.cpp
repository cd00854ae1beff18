#include <vector>

#include "pg/files.h"

#include "pg/settings.h"

extern "C" {
#include <catalog/pg_authid.h>
#include <commands/tablespace.h>
#include <libpq/be-fsstubs.h>
#include <libpq/libpq-fs.h>
#include <storage/fd.h>
#include <utils/acl.h>
#include <utils/fmgroids.h>
#include <utils/guc.h>
#include <utils/wait_event.h>
}

namespace rqlstore::pg {

bool may_read_server_files() {
  return !settings::is_restricted &&
         call([] { return has_privs_of_role(GetUserId(), ROLE_PG_READ_SERVER_FILES); });
}

void require_server_files() {
  if (may_read_server_files()) return;
  if (settings::is_restricted)
    throw Error(sqlstate::kProhibited, "the server's files cannot be read in this connection");
  throw Error(sqlstate::kInsufficientPrivilege, "permission denied to read the server's files")
      .with_detail("Only roles with the privileges of pg_read_server_files can call rdf_load.")
      .with_hint("rdf_load_text, rdf_load_bytes and rdf_load_object take a document from the client.");
}

Scratch open_scratch() {
  const ScratchFile named;
  const int descriptor = call([&] {
    const int opened = BasicOpenFile(named.path().c_str(), O_RDWR | O_CLOEXEC);
    if (opened < 0)
      ereport(ERROR, errcode_for_file_access(),
              errmsg("could not open file \"%s\": %m", named.path().c_str()));
    return opened;
  });
  return {descriptor, temp_file_limit < 0 ? UINT64_MAX : static_cast<uint64_t>(temp_file_limit) << 10};
}

ScratchFile::ScratchFile()
    : file_(call([] {
        PrepareTempTablespaces();
        return OpenTemporaryFile(false);
      })),
      path_(FilePathName(file_)) {}

// After an error the abort closes and deletes the file.
ScratchFile::~ScratchFile() {
  if (std::uncaught_exceptions() == 0) FileClose(file_);
}

void ScratchFile::append(std::string_view bytes) {
  const auto size = static_cast<int>(bytes.size());
  call([&] {
    if (FileWrite(file_, const_cast<char*>(bytes.data()), size, size_, WAIT_EVENT_BUFFILE_WRITE) != size)
      ereport(ERROR, errcode_for_file_access(), errmsg("could not write to file \"%s\": %m", path_.c_str()));
  });
  size_ += size;
}

void ScratchFile::append_large_object(Oid object) {
  std::vector<char> block(size_t{256} << 10);
  // Not inv_open, which leaves pg_largeobject open past the end of the transaction.
  const Datum source =
      call([=] { return OidFunctionCall2(F_LO_OPEN, ObjectIdGetDatum(object), Int32GetDatum(INV_READ)); });
  while (const int size = call(
             [&] { return lo_read(DatumGetInt32(source), block.data(), static_cast<int>(block.size())); })) {
    check_interrupts();
    append({block.data(), static_cast<size_t>(size)});
  }
  call([=] { OidFunctionCall1(F_LO_CLOSE, source); });
}

}  // namespace rqlstore::pg
