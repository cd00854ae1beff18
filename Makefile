EXTENSION = rqlstore
EXTVERSION = 0.2.0
MODULE_big = rqlstore

find_sources = $(sort $(shell find $(1) -name '*.cpp' ! -name '*.tab.cpp' ! -name '*.lex.cpp'))

GRAMMARS := $(wildcard src/parser/*.y src/parser/*/*.y)
SCANNERS := $(wildcard src/parser/*.l src/parser/*/*.l)
GENERATED := $(GRAMMARS:.y=.tab.cpp) $(SCANNERS:.l=.lex.cpp)

# The pure sources build without PostgreSQL, for the unit tests and the fuzzers.
PURE_SOURCES := $(call find_sources,src/types src/parser src/planner src/loader/read src/export) $(GENERATED)
PURE_OBJS := $(PURE_SOURCES:.cpp=.o)
OBJS := $(sort $(PURE_OBJS) $(patsubst %.cpp,%.o,$(call find_sources,src)))

PACKAGES = xerces-c libarchive zlib libxxhash fmt gmpxx re2 icu-uc icu-i18n libcrypto
LIBRARY_CPPFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES)))
LIBRARY_LIBS := $(shell pkg-config --libs $(PACKAGES)) -pthread

OPTIMIZE ?= -O2 -g1
PROJECT_CXXFLAGS = -std=c++20 $(OPTIMIZE) -Wall -Wextra $(WERROR) -fPIC -fvisibility=hidden \
	-fno-strict-aliasing -fwrapv -fstack-protector-strong -pthread -Isrc $(LIBRARY_CPPFLAGS)
SERVER_CPPFLAGS = -D_GNU_SOURCE -isystem $(includedir_server)

# Released install scripts, and the steps from each release to the next.
DATA = sql/$(EXTENSION)--0.1.0.sql $(wildcard sql/$(EXTENSION)--*--*.sql)
DATA_built = sql/$(EXTENSION)--$(EXTVERSION).sql
REGRESS := $(sort $(basename $(notdir $(wildcard test/sql/*.sql))))
REGRESS_OPTS = --inputdir=test --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
ISOLATION := $(sort $(basename $(notdir $(wildcard test/isolation/specs/*.spec))))
ISOLATION_OPTS = --inputdir=test/isolation --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
SHLIB_LINK = $(LIBRARY_LIBS) -lstdc++
EXTRA_CLEAN = $(OBJS:.o=.d) $(GENERATED) $(GENERATED:.cpp=.h) build

# Bitcode would only let the JIT inline our functions, and needs clang to build.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): %.o: %.cpp | $(GENERATED)
	$(CXX) $(PROJECT_CXXFLAGS) $(if $(filter $@,$(PURE_OBJS)),,$(SERVER_CPPFLAGS)) -MMD -MP -c -o $@ $<

%.tab.cpp %.tab.h: %.y
	bison -Wall -Werror --header=$*.tab.h -o $*.tab.cpp $<

%.lex.cpp %.lex.h: %.l
	flex --header-file=$*.lex.h -o $*.lex.cpp $<

$(DATA_built): $(sort $(wildcard sql/parts/*.sql))
	cat $^ > $@

# On a slow machine, a load would add notices of its progress to the output.
installcheck: export PGOPTIONS += -c rqlstore.progress_interval=0

UNIT_OBJS := $(patsubst %.cpp,%.o,$(call find_sources,test/unit))
EXTRA_CLEAN += $(UNIT_OBJS) $(UNIT_OBJS:.o=.d)

$(UNIT_OBJS): %.o: %.cpp | $(GENERATED)
	$(CXX) $(PROJECT_CXXFLAGS) -O0 -MMD -MP -c -o $@ $<

build/unit_tests: $(UNIT_OBJS) $(PURE_OBJS)
	mkdir -p build
	$(CXX) -o $@ $^ $(LIBRARY_LIBS) -lgtest_main -lgtest

FUZZ_CXX = clang++ -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_OBJS := $(addprefix build/fuzz/,$(PURE_OBJS))
FUZZER_OBJS := $(patsubst %.cpp,build/fuzz/%.o,$(wildcard test/fuzz/*_fuzzer.cpp))

$(FUZZ_OBJS) $(FUZZER_OBJS): build/fuzz/%.o: %.cpp | $(GENERATED)
	mkdir -p $(@D)
	$(FUZZ_CXX) -fsanitize=fuzzer-no-link $(PROJECT_CXXFLAGS) -O1 -w -MMD -MP -c -o $@ $<

build/fuzz/%_fuzzer: build/fuzz/test/fuzz/%_fuzzer.o $(FUZZ_OBJS)
	$(FUZZ_CXX) -fsanitize=fuzzer -o $@ $^ $(LIBRARY_LIBS)

build/bench_client: $(wildcard bench/client/*.cpp bench/client/*.h)
	mkdir -p build
	$(CXX) $(PROJECT_CXXFLAGS) -isystem $(includedir) -o $@ $(filter %.cpp,$^) -lpq -lodbc

.PHONY: dist unit lint-flags
dist:
	mkdir -p build
	git archive --format=zip --prefix=$(EXTENSION)-$(EXTVERSION)/ -o build/$(EXTENSION)-$(EXTVERSION).zip HEAD

unit: build/unit_tests
	$<

lint-flags: $(GENERATED)
	@echo $(PROJECT_CXXFLAGS) $(SERVER_CPPFLAGS) -isystem $(includedir)

-include $(patsubst %.o,%.d,$(OBJS) $(UNIT_OBJS) $(FUZZ_OBJS) $(FUZZER_OBJS))
