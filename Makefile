# Each target does its own set-up, through scripts/in-build-env.

IN_BUILD_ENV := scripts/in-build-env

# Cargo unifies features for each invocation, and another selection of packages can
# compile hundreds of crates again. Every command here therefore selects the whole workspace.
WORKSPACE := --locked --workspace

.PHONY: build demo test lint robustness metadata

## Leaves argus and argus-node in the debug folder of cargo's target folder.
build:
	$(IN_BUILD_ENV) cargo build $(WORKSPACE) --bins --examples

## Plays a whole campaign. `make demo FILE=photo.jpg` shares a file of your own.
demo: build
	$(IN_BUILD_ENV) argus demo $(if $(FILE),"$(FILE)")

test: build client/js/node_modules
	scripts/require ffmpeg 'command -v ffmpeg'
	$(IN_BUILD_ENV) cargo test $(WORKSPACE) --no-fail-fast
	$(IN_BUILD_ENV) npm --prefix client/js test

lint: client/js/node_modules
	cargo fmt --all --check
	SKIP_WASM_BUILD=1 $(IN_BUILD_ENV) cargo clippy $(WORKSPACE) --all-targets -- --deny warnings
	npm --prefix client/js run lint

## Prints what the marks survive, from real media in Debian's packages and real encoders.
## Installing apt is a way to get its package lists, which the scripts download from.
robustness:
	scripts/require g++ 'command -v c++' ffmpeg 'command -v ffmpeg' \
		imagemagick 'command -v magick || command -v convert-im6' apt 'apt-cache show hello'
	scripts/robustness-images
	scripts/robustness-audio
	scripts/robustness-executables

## Run this after changing the runtime's calls, storage, events or errors.
metadata:
	$(IN_BUILD_ENV) cargo build $(WORKSPACE) --example metadata
	$(IN_BUILD_ENV) sh -c '"$$ARGUS_BIN/examples/metadata" >client/lib/metadata.scale'

client/js/node_modules: client/js/package-lock.json
	npm --prefix client/js ci --ignore-scripts
	touch $@
