# make, make install, make uninstall, make deb, make static. See docs/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
# The daemon reads /etc/msgd whatever the prefix, but a private prefix must not need root.
CONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX:/=)),/etc/msgd)

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR
PROFILE ?= release
OBJCOPY ?= objcopy

version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
built := $(CARGO_TARGET_DIR)/$(CARGO_BUILD_TARGET:%=%/)$(patsubst dev,debug,$(PROFILE))
packages := msgd msgctl msgd-c msgd-nls
outputs := $(addprefix $(built)/,msgd msgctl libmsgd.so libmsgd.a libmsgd_nls.so)
sources := Cargo.toml Cargo.lock $(shell find client daemon tools/build tools/fortran tools/msgctl -path client/python -prune \
	-o -type f \( -name '*.rs' -o -name '*.c' -o -name '*.h' -o -name Cargo.toml \) ! -name '*$$*' -print) \
	client/rust/src/system.msgc tools/fortran/src/statuses.txt $(wildcard client/c/statuses/*)

.PHONY: all static install uninstall deb
all: $(built)/share.stamp static
static: $(built)/static/libmsgd.a

# Real targets, so that `sudo make install` after `make` builds nothing as root.
$(built)/cargo.stamp: $(sources) $(outputs)
	$(CARGO) build --locked --profile $(PROFILE) $(packages:%=--package %)
	touch $@

$(built)/share.stamp: $(built)/cargo.stamp
	rm -rf $(built)/share
	$(built)/msgctl manuals $(built)/share
	touch $@

$(built)/static/libmsgd.a: $(built)/cargo.stamp client/c/exports.txt packaging/static-library
	LD='$(LD)' OBJCOPY='$(OBJCOPY)' AR='$(AR)' packaging/static-library $(built)/libmsgd.a $@

# If one has gone, cargo runs again.
$(outputs): ;

settings = BUILT='$(built)' VERSION='$(version)' PREFIX='$(PREFIX)' BINDIR='$(BINDIR)' \
	LIBDIR='$(LIBDIR)' INCLUDEDIR='$(INCLUDEDIR)' DATADIR='$(DATADIR)' CONFDIR='$(CONFDIR)' \
	DESTDIR='$(DESTDIR)'

install: all
	$(settings) packaging/files install

uninstall: all
	$(settings) packaging/files uninstall

deb: all
	MAKE='$(MAKE)' packaging/deb/build $(version) $(CARGO_TARGET_DIR)/deb
