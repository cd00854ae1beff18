#include <sql.h>
#include <sqlext.h>

#include <array>
#include <stdexcept>
#include <vector>

#include "connection.h"

namespace bench {
namespace {

// Virtuoso's SQL_PREFETCH_SIZE. Left alone, it costs a round trip for every 20 rows, and libpq makes none.
constexpr SQLINTEGER kPrefetchAttribute = 5001;
constexpr SQLULEN kPrefetchRows = 10000;

class Handle {
 public:
  Handle(SQLSMALLINT type, SQLHANDLE parent) : type_(type) { check(SQLAllocHandle(type, parent, &handle_)); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (type_ == SQL_HANDLE_DBC) SQLDisconnect(handle_);
    SQLFreeHandle(type_, handle_);
  }

  SQLHANDLE get() const { return handle_; }

  // False at the end of the data.
  bool check(SQLRETURN status) const {
    if (status == SQL_NO_DATA) return false;
    if (SQL_SUCCEEDED(status)) return true;
    std::array<SQLCHAR, 1024> message{};
    SQLGetDiagRec(type_, handle_, 1, nullptr, nullptr, message.data(), message.size(), nullptr);
    throw std::runtime_error(reinterpret_cast<const char*>(message.data()));
  }

 private:
  SQLSMALLINT type_;
  SQLHANDLE handle_ = SQL_NULL_HANDLE;
};

SQLCHAR* odbc_text(const std::string& text) {
  return reinterpret_cast<SQLCHAR*>(const_cast<char*>(text.c_str()));
}

class OdbcConnection : public Connection {
 public:
  explicit OdbcConnection(const std::string& target) : environment_(SQL_HANDLE_ENV, SQL_NULL_HANDLE) {
    environment_.check(SQLSetEnvAttr(environment_.get(), SQL_ATTR_ODBC_VERSION,
                                     reinterpret_cast<SQLPOINTER>(SQL_OV_ODBC3), 0));
    connection_ = std::make_unique<Handle>(SQL_HANDLE_DBC, environment_.get());
    connection_->check(SQLDriverConnect(connection_->get(), nullptr, odbc_text(target), SQL_NTS, nullptr, 0,
                                        nullptr, SQL_DRIVER_NOPROMPT));
    statement_ = std::make_unique<Handle>(SQL_HANDLE_STMT, connection_->get());
    statement_->check(SQLSetStmtAttr(statement_->get(), kPrefetchAttribute,
                                     reinterpret_cast<SQLPOINTER>(kPrefetchRows), 0));
  }

  size_t run(const std::string& statement) override {
    const Handle& handle = *statement_;
    SQLFreeStmt(handle.get(), SQL_CLOSE);
    SQLFreeStmt(handle.get(), SQL_UNBIND);
    handle.check(SQLExecDirect(handle.get(), odbc_text(statement), SQL_NTS));

    SQLSMALLINT columns = 0;
    handle.check(SQLNumResultCols(handle.get(), &columns));
    cells_.resize(columns);
    SQLUSMALLINT column = 0;
    for (Cell& cell : cells_) {
      handle.check(
          SQLBindCol(handle.get(), ++column, SQL_C_CHAR, cell.text.data(), cell.text.size(), &cell.length));
    }
    size_t rows = 0;
    while (columns > 0 && handle.check(SQLFetch(handle.get()))) ++rows;
    return rows;
  }

 private:
  struct Cell {
    std::array<char, 4096> text;
    SQLLEN length;
  };

  Handle environment_;
  std::unique_ptr<Handle> connection_;
  std::unique_ptr<Handle> statement_;
  std::vector<Cell> cells_;
};

}  // namespace

std::unique_ptr<Connection> connect_odbc(const std::string& target) {
  return std::make_unique<OdbcConnection>(target);
}

}  // namespace bench
