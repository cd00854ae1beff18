EXTENSION = rqlstore
EXTVERSION = 0.2.0
MODULE_big = rqlstore

GRAMMARS := $(wildcard src/parser/*.y src/parser/*/*.y)
SCANNERS := $(wildcard src/parser/*.l src/parser/*/*.l)
GENERATED := $(GRAMMARS:.y=.tab.cpp) $(SCANNERS:.l=.lex.cpp)

# The sources of a folder are compiled as one unit, since most of a small file's time would go to its headers.
sources_in = $(sort $(filter-out $(GENERATED),$(wildcard $(1)/*.cpp)))
objects_under = $(foreach folder,$(sort $(shell find $(1) -type d)),$(if $(call sources_in,$(folder)),build/$(folder).o))

# The pure sources build without PostgreSQL, for the unit tests and the fuzzers.
PURE_OBJS := $(call objects_under,src/types src/parser src/planner src/loader/read src/export) $(GENERATED:%.cpp=build/%.o)
HTTP_OBJS := $(call objects_under,src/server)
XML_OBJS := build/src/loader/read/xerces.o
OBJS := $(filter-out $(HTTP_OBJS) $(XML_OBJS),$(sort $(PURE_OBJS) $(call objects_under,src)))
XML_MODULE = $(EXTENSION)_xml-$(EXTVERSION).so

PACKAGES = xerces-c libarchive zlib libxxhash fmt gmpxx re2 icu-uc icu-i18n libcrypto
LIBRARY_CPPFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES)))
# libarchive and libcurl are loaded when they are needed.
LIBRARY_LIBS := $(shell pkg-config --libs $(filter-out libarchive,$(PACKAGES))) -pthread -ldl

OPTIMIZE ?= -O2 -g1
PROJECT_CXXFLAGS = -std=c++20 $(OPTIMIZE) -Wall -Wextra -Wno-subobject-linkage $(WERROR) -fPIC -fvisibility=hidden \
	-fno-strict-aliasing -fwrapv -fstack-protector-strong -pthread -Isrc $(LIBRARY_CPPFLAGS)
SERVER_CPPFLAGS = -D_GNU_SOURCE -isystem $(includedir_server) -DRQLSTORE_XML_MODULE='"$(XML_MODULE)"'

# Where the console finds its editor, as it runs.
CODEMIRROR ?= /usr/share/javascript/codemirror
HTTP_CPPFLAGS = -isystem $(includedir) -Ibuild -DRQLSTORE_CODEMIRROR='"$(CODEMIRROR)"' \
	-DRQLSTORE_VERSION='"$(EXTVERSION)"'

# Released install scripts, and the steps from each release to the next.
DATA = sql/$(EXTENSION)--0.1.0.sql $(wildcard sql/$(EXTENSION)--*--*.sql)
DATA_built = sql/$(EXTENSION)--$(EXTVERSION).sql
REGRESS := $(sort $(basename $(notdir $(wildcard test/sql/*.sql))))
REGRESS_OPTS = --inputdir=test --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
ISOLATION := $(sort $(basename $(notdir $(wildcard test/isolation/specs/*.spec))))
ISOLATION_OPTS = --inputdir=test/isolation --load-extension=$(EXTENSION) --encoding=UTF8 --no-locale
# Each symbol that is not bound beforehand is sought in all the server's libraries, by every connection.
SHLIB_LINK = $(filter-out -lxerces-c,$(LIBRARY_LIBS)) -lstdc++ -Wl,-Bsymbolic
SCRIPTS_built = build/rqlstore-server
EXTRA_CLEAN = $(GENERATED) $(GENERATED:.cpp=.h) build

# Bitcode would only let the JIT inline our functions, and needs clang to build.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# A compiler that cannot use this reads the header itself.
build/standard.h.gch: src/standard.h
	mkdir -p build && cp $< build/standard.h
	$(CXX) $(PROJECT_CXXFLAGS) -x c++-header -o $@ build/standard.h

FUZZERS := $(patsubst %.cpp,build/%.o,$(wildcard test/fuzz/*_fuzzer.cpp))

# A unit is written again only when its folder gains or loses a file. Fuzzers and generated files stand alone.
.PHONY: always
$(patsubst %.o,%.cpp,$(OBJS) $(XML_OBJS) $(HTTP_OBJS) $(FUZZERS)): build/%.cpp: always
	@mkdir -p $(@D) && printf '#include "%s"\n' $(or $(call sources_in,$*),$*.cpp) >$@.$$$$ && \
	  if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

show_progress = $(eval BEGUN += x)echo "   $(words $(BEGUN)) of $(words $(OBJS) $(XML_OBJS) $(HTTP_OBJS)): $(*:build/%=%)"
compile = $(CXX) $(PROJECT_CXXFLAGS) -iquote . -include build/standard.h -MMD -MP -c -o $@ $<

$(OBJS) $(XML_OBJS): %.o: %.cpp | $(GENERATED) build/standard.h.gch
	@$(if $(SHOW_PROGRESS),$(show_progress))
	$(compile) $(if $(filter $@,$(PURE_OBJS)),,$(SERVER_CPPFLAGS))

# It has its own copy of the few other objects that it needs, which the linker picks from a thin archive.
build/$(XML_MODULE): $(PURE_OBJS)
	mkdir -p build && rm -f build/pure.a && $(AR) crsT build/pure.a $^
	$(CXX) $(LDFLAGS) -shared -Wl,-Bsymbolic,-z,defs -o $@ $(XML_OBJS) build/pure.a $(LIBRARY_LIBS)

.PHONY: install-xml uninstall-xml
all: build/$(XML_MODULE)
install: install-xml
uninstall: uninstall-xml

install-xml: build/$(XML_MODULE) installdirs
	$(INSTALL_SHLIB) $< '$(DESTDIR)$(pkglibdir)/'

uninstall-xml:
	rm -f '$(DESTDIR)$(pkglibdir)/$(XML_MODULE)'

$(HTTP_OBJS): %.o: %.cpp | build/console_files.inc build/standard.h.gch
	@$(if $(SHOW_PROGRESS),$(show_progress))
	$(compile) $(HTTP_CPPFLAGS)

build/rqlstore-server: $(HTTP_OBJS) src/types/json_text.cpp src/types/utf8.cpp
	$(CXX) $(PROJECT_CXXFLAGS) $(LDFLAGS) -o $@ $^ -L$(libdir) -lpq $(shell pkg-config --libs libmicrohttpd fmt) -pthread

# The console's files become strings of the program.
build/console_files.inc: $(sort $(wildcard src/server/console/*))
	mkdir -p build
	for file in $^; do printf '{"%s", R"rqlstore(' $${file##*/}; cat $$file; echo ')rqlstore"},'; done >$@

%.tab.cpp %.tab.h: %.y
	bison -Wall -Werror --header=$*.tab.h -o $*.tab.cpp $<

%.lex.cpp %.lex.h: %.l
	flex --header-file=$*.lex.h -o $*.lex.cpp $<

# Each may use those before it.
SQL_PARTS := preamble types casts dictionary loading stores-and-triples catalogue-views \
  describe-and-reify maintenance values value-operators words queries rql class-views export validation \
  sparql-values sparql remote inference imports json-ld unions shacl
$(DATA_built): $(SQL_PARTS:%=sql/parts/%.sql)
	cat $^ > $@

# On a slow machine, a load would add notices of its progress to the output.
installcheck: export PGOPTIONS += -c rqlstore.progress_interval=0

UNIT_OBJS := $(patsubst %.cpp,build/%.o,$(wildcard test/unit/*.cpp))

$(UNIT_OBJS): build/%.o: %.cpp | $(GENERATED)
	mkdir -p $(@D)
	$(CXX) $(PROJECT_CXXFLAGS) -O0 -MMD -MP -c -o $@ $<

build/unit_tests: $(UNIT_OBJS) $(PURE_OBJS)
	mkdir -p build
	$(CXX) -o $@ $^ $(LIBRARY_LIBS) -lgtest_main -lgtest

FUZZ_CXX = clang++ -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_OBJS := $(PURE_OBJS:build/%=build/fuzz/%)
FUZZER_OBJS := $(FUZZERS:build/%=build/fuzz/%)

$(FUZZ_OBJS) $(FUZZER_OBJS): build/fuzz/%.o: build/%.cpp | $(GENERATED)
	mkdir -p $(@D)
	$(FUZZ_CXX) -fsanitize=fuzzer-no-link $(PROJECT_CXXFLAGS) -iquote . -O1 -w -MMD -MP -c -o $@ $<

build/fuzz/%_fuzzer: build/fuzz/test/fuzz/%_fuzzer.o $(FUZZ_OBJS)
	$(FUZZ_CXX) -fsanitize=fuzzer -o $@ $^ $(LIBRARY_LIBS)

build/bench_client: $(wildcard bench/client/*.cpp bench/client/*.h)
	mkdir -p build
	$(CXX) $(PROJECT_CXXFLAGS) -isystem $(includedir) -o $@ $(filter %.cpp,$^) -lpq -lodbc -lcurl

.PHONY: dist unit lint-flags
dist:
	mkdir -p build
	git archive --format=zip --prefix=$(EXTENSION)-$(EXTVERSION)/ -o build/$(EXTENSION)-$(EXTVERSION).zip HEAD

unit: build/unit_tests
	$<

lint-flags: $(GENERATED) build/console_files.inc
	@echo $(PROJECT_CXXFLAGS) $(SERVER_CPPFLAGS) $(HTTP_CPPFLAGS)

-include $(patsubst %.o,%.d,$(OBJS) $(HTTP_OBJS) $(XML_OBJS) $(UNIT_OBJS) $(FUZZ_OBJS) $(FUZZER_OBJS))
