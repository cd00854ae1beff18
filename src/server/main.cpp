// rqlstore-server: starts listening, and stops when it is told to.
#include <csignal>
#include <cstdio>
#include <stdexcept>
#include <thread>

#include <sys/resource.h>

#include "server/routes/routes.h"

namespace rqlstore::server {
namespace {

// The time that requests under way get to finish.
constexpr std::chrono::seconds kGrace{5};
constexpr timespec kSweepInterval{0, 250'000'000};

// A client needs a socket, and perhaps one to the database and a file.
void allow_many_files() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

// A database that is down may come up later, and is no reason not to start.
void check_anonymous_role(const Options& options) {
  try {
    if (options.anonymous) Connection(options, 0, std::nullopt);
  } catch (const Refusal& refusal) {
    if (refusal.status == kForbidden) throw std::runtime_error(refusal.message);
    fprintf(stderr, "rqlstore-server: %s\n", refusal.message.c_str());
  }
}

void serve(const Options& options) {
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGTERM);
  sigaddset(&stops, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  signal(SIGPIPE, SIG_IGN);
  allow_many_files();
  check_anonymous_role(options);

  Pool pool(options);
  Replicas replicas(pool);
  Routes routes(replicas);
  Listener listener(options, routes);
  const bool is_ipv6 = options.host.find(':') != std::string::npos;
  printf("rqlstore-server: listening on http://%s%s%s:%u/\n", is_ipv6 ? "[" : "", options.host.c_str(),
         is_ipv6 ? "]" : "", listener.port());
  fflush(stdout);
  while (sigtimedwait(&stops, nullptr, &kSweepInterval) < 0) {
    listener.sweep();
    pool.close_old_connections();
  }
  listener.stop_accepting();
  for (const auto end = Clock::now() + kGrace; listener.sweep() > 0 && Clock::now() < end;)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

}  // namespace
}  // namespace rqlstore::server

int main(int count, char** arguments) {
  try {
    rqlstore::server::serve(rqlstore::server::read_options({arguments, static_cast<size_t>(count)}));
    return 0;
  } catch (const std::invalid_argument& error) {
    fprintf(stderr, "rqlstore-server: %s\nSee rqlstore-server --help.\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    fprintf(stderr, "rqlstore-server: %s\n", error.what());
    return 1;
  }
}
