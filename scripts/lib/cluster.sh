# shellcheck shell=bash disable=SC2154
# A private PostgreSQL cluster that runs the extension from a tree of its own. Source common.sh first.
#
# All of it lives in $cluster_dir, which only we and the server can enter. That is under /tmp, since the server
# may not be able to read the checkout, and the path of a socket must be short.

# PostgreSQL refuses to run as root.
if ((EUID == 0)); then server_user=postgres; else server_user=$EUID; fi

[[ -z ${SANITIZE:-} ]] || asan_library=$(g++ -print-file-name=libasan.so)
# PostgreSQL leaves much for the end of a process to free.
export ASAN_OPTIONS=detect_leaks=0:${ASAN_OPTIONS:-}
export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1:${UBSAN_OPTIONS:-}

as_server() (
  cd "$cluster_dir" || exit
  [[ -z ${SANITIZE:-} ]] || export LD_PRELOAD="$asan_library $cluster_dir/sanitizers.so"
  if ((EUID == 0)); then
    exec setpriv --reuid="$server_user" --regid="$server_user" --init-groups env HOME="$cluster_dir" "$@"
  fi
  exec "$@"
)

# Points this shell's PostgreSQL clients at the cluster in the given directory, and at no other.
use_cluster() {
  cluster_dir=$1
  if [[ -L $cluster_dir || (-e $cluster_dir && ! -O $cluster_dir) ]]; then
    die "$cluster_dir belongs to someone else"
  fi
  unset "${!PG@}"
  export PGHOST=$cluster_dir/socket PGPORT=5432 PGUSER=postgres PGDATABASE=postgres \
    PATH=$cluster_dir/tree$pg_bin:$pg_bin:$PATH
}

# The cluster that scripts/cluster and scripts/demo share. Each checkout has its own.
use_checkout_cluster() {
  use_cluster "/tmp/rqlstore-$EUID-$(pwd -P | sha256sum | cut -c 1-10)"
}

# A cluster that is removed when the script ends.
use_temporary_cluster() {
  use_cluster "$(mktemp -d /tmp/rqlstore.XXXXXXXX)"
  trap remove_cluster EXIT
}

make_cluster_dir() {
  [[ -d $cluster_dir ]] || mkdir -m 700 "$cluster_dir"
  if ((EUID == 0)); then
    chgrp "$server_user" "$cluster_dir"
    chmod 750 "$cluster_dir"
  fi
}

# Makes a directory inside the cluster's that the server can write.
make_server_dir() { install -d -m 700 -o "$server_user" -g "$(id -g "$server_user")" "$cluster_dir/$1"; }

install_extension() {
  say "building"
  run_make all SHOW_PROGRESS=1
  make_cluster_dir
  run_make install DESTDIR="$cluster_dir/tree"
  # An empty library, which starts ASan before another's constructor does so with the locale locked.
  [[ -z ${SANITIZE:-} ]] || g++ -fsanitize=address,undefined -shared -Wl,-z,initfirst,--no-as-needed \
    -o "$cluster_dir/sanitizers.so" -x c++ /dev/null
}

# Debian adds a setting for this to the versions that have none.
extension_setting() {
  if ((pg_major < 18)); then
    echo "extension_destdir = '$cluster_dir/tree'"
  else
    echo "extension_control_path = '$cluster_dir/tree$("$pg_bin/pg_config" --sharedir):\$system'"
  fi
  echo "dynamic_library_path = '$cluster_dir/tree$("$pg_bin/pg_config" --pkglibdir):\$libdir'"
}

# These two take a data directory and a port, for another server than the first. All share a socket directory.
cluster_is_running() { [[ -d $cluster_dir/${1:-data} ]] && as_server pg_ctl status -D "${1:-data}" >/dev/null; }

start_cluster() {
  local data=${1:-data} port=${2:-5432}
  if cluster_is_running "$data"; then return; fi
  if [[ ! -f $cluster_dir/$data/PG_VERSION ]]; then
    make_server_dir "$data"
    make_server_dir socket
    as_server initdb -D "$data" -U postgres --auth=trust --encoding=UTF8 --locale=C.UTF-8 --no-sync >/dev/null
    printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$PGHOST'" "port = $port" \
      "fsync = ${fsync:-on}" "$(extension_setting)" >>"$cluster_dir/$data/postgresql.conf"
    # rqlstore-server takes a login only if PostgreSQL asks for its password.
    sed -i '1i local all +with_password scram-sha-256' "$cluster_dir/$data/pg_hba.conf"
  fi
  local program=$pg_bin/postgres
  if [[ -n ${VALGRIND:-} ]]; then
    need_packages valgrind
    program=$cluster_dir/postgres-under-valgrind
    printf '#!/bin/sh\nexec valgrind --quiet --error-markers=VALGRIND-ERROR --suppressions=%s %s "$@"\n' \
      "$cluster_dir/valgrind.supp" "$pg_bin/postgres" >"$program"
    install -m 644 test/valgrind.supp "$cluster_dir"
    chmod 755 "$program"
  fi
  # The extension must take no proxy from the environment.
  as_server env http_proxy=unusable://127.0.0.1 no_proxy=localhost \
    pg_ctl start -p "$program" -D "$data" -l "$data/server.log" --silent ||
    die "$(tail "$cluster_dir/$data/server.log")"
}

# Starts so many more servers, on the ports from 5433 on.
start_shard_servers() {
  local number
  for ((number = 1; number <= $1; number++)); do start_cluster "shard$number" $((5432 + number)); done
}

# Starts a standby of the first of those, on the port 5431.
start_standby() {
  make_server_dir shard1-standby
  as_server pg_basebackup --port=5433 --pgdata=shard1-standby --write-recovery-conf --checkpoint=fast --no-sync
  printf '%s\n' "port = 5431" "hot_standby_feedback = on" >>"$cluster_dir/shard1-standby/postgresql.conf"
  start_cluster shard1-standby
}

remove_shard_servers() {
  local folder
  for folder in "$cluster_dir"/shard[0-9]*; do
    if cluster_is_running "${folder##*/}"; then as_server pg_ctl stop -D "$folder" --mode=immediate --silent; fi
    rm -rf "$folder"
  done
}

# Each of so many new servers gets the shard "part", and the database "rqlstore" their union "everything".
create_shards() {
  local number members=()
  remove_shard_servers
  start_shard_servers "$1"
  psql -X -q -d rqlstore -v ON_ERROR_STOP=1 <<<"SET client_min_messages = warning;
    CREATE EXTENSION IF NOT EXISTS postgres_fdw;
    SELECT FROM rdf_stores, rdf_drop_store(store) WHERE store = 'everything'" >/dev/null
  for ((number = 1; number <= $1; number++)); do
    createdb -p $((5432 + number)) rqlstore
    psql -X -q -p $((5432 + number)) -d rqlstore -v ON_ERROR_STOP=1 <<<"CREATE EXTENSION rqlstore;
      SELECT rdf_create_store('part', shard => $number, shards => $1)" >/dev/null
    psql -X -q -d rqlstore -v ON_ERROR_STOP=1 <<<"SET client_min_messages = warning;
      DROP SERVER IF EXISTS s$number CASCADE;
      CREATE SERVER s$number FOREIGN DATA WRAPPER postgres_fdw
        OPTIONS (host '$PGHOST', port '$((5432 + number))', dbname 'rqlstore');
      CREATE USER MAPPING FOR CURRENT_USER SERVER s$number"
    members+=("s$number.part")
  done
  psql -X -q -d rqlstore -v ON_ERROR_STOP=1 \
    -c "SELECT rdf_create_union('everything', string_to_array('${members[*]}', ' '))" >/dev/null
}

stop_http_server() {
  local pid
  pid=$(cat "$cluster_dir/http.pid" 2>/dev/null) || return 0
  [[ $(cat "/proc/$pid/comm" 2>/dev/null) != rqlstore-server ]] || kill -KILL "$pid"
  while [[ -e /proc/$pid/fd/0 && $(cat "/proc/$pid/comm" 2>/dev/null) == rqlstore-server ]]; do sleep 0.05; done
  rm "$cluster_dir/http.pid"
}

# Serves the database "rqlstore" on loopback, and sets $address. Any user of this machine can reach that, as
# the role "visitor", which may read and write the store "rdf" and make others.
start_http_server() {
  local port log=$cluster_dir/http.log
  stop_http_server
  psql -X -q -d postgres -c 'CREATE ROLE visitor LOGIN' -c 'CREATE ROLE with_password' 2>/dev/null || true
  psql -X -q -d rqlstore -v ON_ERROR_STOP=1 -c 'GRANT CREATE ON DATABASE rqlstore TO visitor' \
    -c "SELECT rdf_grant('visitor', 'write', store) FROM rdf_stores WHERE store = 'rdf'" >/dev/null
  for port in 8890 0; do
    : >"$log"
    setsid rqlstore-server --listen "127.0.0.1:$port" --database dbname=rqlstore --anonymous visitor \
      </dev/null >"$log" 2>&1 &
    echo $! >"$cluster_dir/http.pid"
    until [[ -s $log ]] || ! kill -0 $! 2>/dev/null; do sleep 0.05; done
    address=$(sed -n 's/.*listening on //p' "$log")
    [[ -z $address ]] || return 0
  done
  die "$(cat "$log")"
}

remove_cluster() {
  stop_http_server
  remove_shard_servers
  if cluster_is_running; then as_server pg_ctl stop -D data --mode=immediate --silent; fi
  rm -rf "$cluster_dir"
}

# The database "rqlstore" is where people work. It is made anew, since the install script may have changed.
recreate_database() {
  PGOPTIONS='-c client_min_messages=warning' dropdb --if-exists --force rqlstore
  createdb rqlstore
  psql -X -q -d rqlstore -c 'CREATE EXTENSION rqlstore'
}

# Loads a file or directory into the database "rqlstore", by way of a copy that the server can read. It may be
# given another store, and another server's port.
load_path() {
  local copy=$cluster_dir/files/${1##*/} status=0
  mkdir -p "$cluster_dir/files"
  rm -rf "$copy"
  cp -RL --no-preserve=mode -- "$1" "$copy"
  psql -X -p "${3:-5432}" -d rqlstore -v ON_ERROR_STOP=1 -v path="$copy" \
    <<<"SELECT * FROM rdf_load(:'path', '${2:-rdf}')" || status=$?
  rm -rf "$copy"
  return "$status"
}
