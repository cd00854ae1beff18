#pragma once

#include <exception>
#include <string>
#include <utility>

namespace rqlstore {

namespace sqlstate {
inline constexpr const char* kFeatureNotSupported = "0A000";
inline constexpr const char* kDataException = "22000";
inline constexpr const char* kNullValueNotAllowed = "22004";
inline constexpr const char* kCharacterNotInRepertoire = "22021";
inline constexpr const char* kInvalidParameterValue = "22023";
inline constexpr const char* kInvalidTextRepresentation = "22P02";
inline constexpr const char* kCheckViolation = "23514";
inline constexpr const char* kDependentObjects = "2BP01";
inline constexpr const char* kProhibited = "38003";
inline constexpr const char* kInvalidSchemaName = "3F000";
inline constexpr const char* kSerializationFailure = "40001";
inline constexpr const char* kInsufficientPrivilege = "42501";
inline constexpr const char* kSyntaxError = "42601";
inline constexpr const char* kAmbiguousName = "42702";
inline constexpr const char* kUndefinedVariable = "42703";
inline constexpr const char* kUndefinedObject = "42704";
inline constexpr const char* kDuplicateObject = "42710";
inline constexpr const char* kGroupingError = "42803";
inline constexpr const char* kDatatypeMismatch = "42804";
inline constexpr const char* kUndefinedFunction = "42883";
inline constexpr const char* kUndefinedParameter = "42P02";
inline constexpr const char* kInvalidObjectDefinition = "42P17";
inline constexpr const char* kOutOfMemory = "53200";
inline constexpr const char* kProgramLimitExceeded = "54000";
inline constexpr const char* kStatementTooComplex = "54001";
inline constexpr const char* kWrongState = "55000";
inline constexpr const char* kIoError = "58030";
inline constexpr const char* kUndefinedFile = "58P01";
inline constexpr const char* kRemoteError = "HV000";
inline constexpr const char* kInternalError = "XX000";
inline constexpr const char* kDataCorrupted = "XX001";
}  // namespace sqlstate

// An error for the user. The guards in pg/ turn it into a PostgreSQL error, field for field.
struct Error : std::exception {
  Error(const char* sqlstate, std::string message) : sqlstate(sqlstate), message(std::move(message)) {}

  Error&& with_detail(std::string text) && {
    detail = std::move(text);
    return std::move(*this);
  }
  Error&& with_hint(std::string text) && {
    hint = std::move(text);
    return std::move(*this);
  }
  Error&& at(int byte_offset) && {
    offset = byte_offset;
    return std::move(*this);
  }
  const char* what() const noexcept override { return message.c_str(); }

  const char* sqlstate;
  std::string message;
  std::string detail;
  std::string hint;
  int offset = -1;  // bytes into the query text, or -1
};

}  // namespace rqlstore
