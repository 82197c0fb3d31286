# Builds and installs the libraries, headers and command: `make`, then `make install PREFIX=DIR`. DESTDIR is honoured.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DOCDIR ?= $(PREFIX)/share/doc/rankdrop
PROFILE ?= release
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CBINDGEN ?= cbindgen
OBJCOPY ?= objcopy
INSTALL_NAME_TOOL ?= install_name_tool

BUILD := $(CARGO_TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := $(shell sed -n 's/^.define RANKDROP_ABI_VERSION //p' include/rankdrop.h)
EXPORTS := $(shell sed -n 's/^[a-z].*[ *]\(rankdrop_[a-z_]*\)[^a-z_].*/\1/p' include/rankdrop.h)
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')

ifeq ($(shell uname -s),Darwin)
SHARED := librankdrop.dylib
SONAME := librankdrop.$(ABI).dylib
STATIC := librankdrop.a
SYSTEM_LIBS := -liconv
# A program finds a library that is named through @rpath only if it was linked with the folder.
RPATH := -Wl,-rpath,"$${libdir}"
SET_NAME = $(INSTALL_NAME_TOOL) -id @rpath/$(SONAME) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
else
SHARED := librankdrop.so
SONAME := librankdrop.so.$(ABI)
STATIC := librankdrop-sealed.a
SYSTEM_LIBS := -lpthread -ldl -lm
endif

absolute = $(if $(filter /%,$(firstword $(1))),$(1),$(CURDIR)/$(1))
FILL = sed -e 's|@PREFIX@|$(call absolute,$(PREFIX))|' -e 's|@LIBDIR@|$(call absolute,$(LIBDIR))|' \
	-e 's|@INCLUDEDIR@|$(call absolute,$(INCLUDEDIR))|' -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(SONAME)|' \
	-e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' -e 's|@RPATH@|$(RPATH)|'

.PHONY: all install header FORCE

all: $(BUILD)/$(STATIC)

# `make install` runs Cargo only if a product is missing or a source has changed, since root may have no Cargo.
PRODUCTS := $(BUILD)/rankdrop $(BUILD)/$(SHARED) $(BUILD)/librankdrop.a
MISSING := $(filter-out $(wildcard $(PRODUCTS)),$(PRODUCTS))
$(BUILD)/make.stamp: $(SOURCES) $(if $(filter install,$(MAKECMDGOALS)),$(if $(MISSING),FORCE),FORCE)
	$(CARGO) build --locked --profile $(PROFILE) --target-dir "$(CARGO_TARGET_DIR)"
	touch $@

$(BUILD)/librankdrop.a: $(BUILD)/make.stamp ;

# Cargo's archive exposes all of Rust's runtime, which would clash with another Rust library in the same program.
$(BUILD)/librankdrop-sealed.a: $(BUILD)/librankdrop.a
	$(LD) -r --gc-sections --force-group-allocation $(EXPORTS:%=-u %) -o $(BUILD)/rankdrop.o $<
	$(OBJCOPY) --strip-unneeded -R .llvmbc -R .llvmcmd --wildcard --keep-global-symbol='rankdrop_*' $(BUILD)/rankdrop.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/rankdrop.o

install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" \
		"$(DESTDIR)$(LIBDIR)/cmake/rankdrop" "$(DESTDIR)$(DOCDIR)"
	install -m 644 LICENSE-APACHE LICENSE-MIT licenses/*.txt "$(DESTDIR)$(DOCDIR)"
	install -m 755 $(BUILD)/rankdrop "$(DESTDIR)$(BINDIR)"
	install -m 644 include/rankdrop.h include/rankdrop.hpp "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 $(BUILD)/$(SHARED) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	$(SET_NAME)
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(SHARED)"
	install -m 644 $(BUILD)/$(STATIC) "$(DESTDIR)$(LIBDIR)/librankdrop.a"
	umask 022 && $(FILL) packaging/rankdrop.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/rankdrop.pc"
	umask 022 && for name in rankdrop-config rankdrop-config-version; do \
		$(FILL) packaging/$$name.cmake.in > "$(DESTDIR)$(LIBDIR)/cmake/rankdrop/$$name.cmake" || exit; \
	done

header:
	$(CBINDGEN) --quiet --config cbindgen.toml --output include/rankdrop.h src/ffi/api/mod.rs
