// Times statements with as little client as possible, and the same for every server.
//
// Prints "ready" once connected. Each line of input is a number of runs and a statement, and is answered by
// the number of rows and the seconds that each run took, or by "error" and a message. Each run has a number
// of its own in place of @RUN@. Statements with tabs between them make one run together.

#include <algorithm>
#include <chrono>
#include <iostream>
#include <sstream>
#include <vector>

#include "connection.h"

namespace {

std::string numbered(std::string statement) {
  constexpr std::string_view kMark = "@RUN@";
  static size_t runs = 0;
  const size_t at = statement.find(kMark);
  return at == std::string::npos ? statement : statement.replace(at, kMark.size(), std::to_string(++runs));
}

std::string time_runs(bench::Connection& connection, int runs, const std::string& statement) {
  std::ostringstream times;
  size_t rows = 0;
  for (int run = 0; run < runs; ++run) {
    std::vector<std::string> texts;
    std::istringstream parts(statement);
    for (std::string part; std::getline(parts, part, '\t');) texts.push_back(numbered(part));
    const auto start = std::chrono::steady_clock::now();
    for (const std::string& text : texts) rows = connection.run(text);
    times << ' ' << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  return std::to_string(rows) + times.str();
}

void print_error(std::string message) {
  std::replace(message.begin(), message.end(), '\n', ' ');
  std::cout << "error " << message << std::endl;
}

void serve(bench::Connection& connection) {
  std::cout << "ready" << std::endl;
  int runs = 0;
  std::string statement;
  while (std::cin >> runs >> std::ws && std::getline(std::cin, statement)) {
    try {
      std::cout << time_runs(connection, runs, statement) << std::endl;
    } catch (const std::exception& error) {
      print_error(error.what());
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::string driver = argc == 3 ? argv[1] : "";
    const auto connect = driver == "libpq"  ? bench::connect_libpq
                         : driver == "odbc" ? bench::connect_odbc
                         : driver == "http" ? bench::connect_http
                                            : nullptr;
    if (connect == nullptr) throw std::runtime_error("usage: bench_client libpq|odbc|http TARGET");
    serve(*connect(argv[2]));
    return 0;
  } catch (const std::exception& error) {
    print_error(error.what());
    return 1;
  }
}
