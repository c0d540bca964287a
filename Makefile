# Each target does its own set-up, through scripts/in-build-env.

IN_BUILD_ENV := scripts/in-build-env
IN_TEST_ENV := $(IN_BUILD_ENV) scripts/with-quick-nodes

# Cargo unifies features for each invocation, and another selection of packages can
# compile hundreds of crates again. Every command here therefore selects the whole workspace.
WORKSPACE := --locked --workspace

# Naming an example gives the dependencies the features that they have in tests, so both share a build.
BUILD := $(IN_BUILD_ENV) cargo build $(WORKSPACE) --example informer

# What is timed has every crate optimized, which takes a build of its own. A baseline's arithmetic is
# compiled with argus-bench.
OPTIMIZED := --config profile.dev.opt-level=1
TIMED := $(OPTIMIZED) $(foreach setting,opt-level=3 debug-assertions=false overflow-checks=false, \
	--config profile.dev.package.argus-bench.$(setting)) --bin argus --bin argus-node --bin argus-bench

# Each of these compiles the runtime once more.
WEIGH := argus-runtime-tools/weigh
REHEARSE := argus-runtime-tools/rehearse

# Without these, the fuzz targets are not built.
FUZZ := argus-fuzz/protocol,argus-fuzz/media

NETWORK := four

# Far more than there are cores, because a test on a real chain mostly waits for its next block.
TESTS_AT_ONCE := 12

# What an integrator or a user of the command compiles, in the order in which it is published.
CLIENT_CRATES := argus-primitives argus-proof argus-pir argus-media argus-watermark argus-delivery \
	argus-client argus-cli

.PHONY: build dist package test-install demo detector web test test-programs test-rust test-js lint network \
	test-network test-nginx try-runtime bench limits robustness fuzz soak mutants metadata weights

## Leaves argus and argus-node in the debug folder of cargo's target folder.
build:
	$(BUILD) --bin argus --bin argus-node

## Packs argus and argus-node into an archive in cargo's target folder, and prints its path.
dist:
	@$(IN_BUILD_ENV) scripts/dist $(or $(PROFILE),release)

## Packs the client's crates as crates.io would get them, and compiles each from its package.
## Each medium of argus-watermark also has to compile without the others.
package:
	for media in '' image audio video executable; do \
		cargo clippy --locked -p argus-watermark --no-default-features --features "$$media" \
			-- --deny warnings || exit; \
	done
	cargo package --locked $(addprefix --package ,$(CLIENT_CRATES))

## Installs the last commit in each documented way, and plays a campaign with each. PROFILE=release
## checks the optimized builds, which take far longer.
test-install:
	$(IN_BUILD_ENV) scripts/test-install $(or $(PROFILE),dev)

## Plays a whole campaign. FILE=photo.jpg shares a file of your own, and KEEP=1 leaves the chain running.
demo: build
	$(IN_BUILD_ENV) argus demo $(if $(KEEP),--keep) $(if $(FILE),"$(FILE)")

## Compiles the detector to WebAssembly, for the npm package and the page.
detector:
	$(IN_BUILD_ENV) scripts/build-detector

## Serves the campaign page at http://127.0.0.1:5180.
web: detector client/js/node_modules
	npm --prefix client/js run web

test: test-rust test-js

test-programs: build
	scripts/require ffmpeg 'command -v ffmpeg' strace 'command -v strace' \
		imagemagick 'command -v magick || command -v convert-im6' libtiff-tools 'command -v tiffcp' \
		libimage-exiftool-perl 'command -v exiftool' libheif-examples 'command -v heif-enc' \
		chromium 'command -v chromium || command -v chromium-browser || command -v google-chrome'
	$(IN_BUILD_ENV) cargo test $(WORKSPACE) --no-run

## `make test-rust ONLY=roster` runs the tests with that in their name.
test-rust: test-programs
	RUST_TEST_THREADS=$(TESTS_AT_ONCE) $(IN_TEST_ENV) cargo test $(WORKSPACE) --no-fail-fast $(ONLY)

test-js: test-programs detector client/js/node_modules
	$(IN_TEST_ENV) npm --prefix client/js test

## Starts four validators and a full node, or the paper's ten with `make network NETWORK=ten`.
network: build zombienet/node_modules
	$(IN_BUILD_ENV) npm --prefix zombienet start --silent -- $(NETWORK).toml

## Plays a campaign on the four validators, with a fault in the middle of each report.
test-network: build zombienet/node_modules
	$(IN_TEST_ENV) npm --prefix zombienet test

## Follows the owner's guide to a static host. nginx is unpacked, since installing it would start it.
test-nginx: test-programs
	scripts/require apt 'apt-cache show nginx'
	NGINX=$$(scripts/unpack nginx)/usr/sbin/nginx $(IN_TEST_ENV) \
		cargo test $(WORKSPACE) --test commands -- --ignored behind_nginx

## Tries this runtime's migrations and invariants on the states that earlier releases stored, or on STATE.
try-runtime:
	$(BUILD) --features $(REHEARSE) --bin rehearse
	$(IN_BUILD_ENV) rehearse $(or $(STATE),releases/*/chain/state.json runtime/fixtures/state-*.json)

lint: client/js/node_modules zombienet/node_modules
	cargo fmt --all --check
	cargo fmt --check --manifest-path bench/spiral/Cargo.toml
	SKIP_WASM_BUILD=1 $(IN_BUILD_ENV) cargo clippy $(WORKSPACE) --all-targets \
		--features $(WEIGH),$(REHEARSE),$(FUZZ) -- --deny warnings
	cargo clippy --locked --manifest-path bench/spiral/Cargo.toml -- --deny warnings
	npm --prefix client/js run lint
	npm --prefix zombienet run lint

## Measures Argus beside its baselines, on an idle machine. `make bench ONLY="tree pir"` picks some.
bench:
	scripts/require openssl 'command -v openssl' ffmpeg 'command -v ffmpeg'
	$(BUILD) $(TIMED)
	$(IN_BUILD_ENV) argus-bench $(ONLY)

## Measures the refusal of input past each limit, ten times the usual input, and the longest works.
limits:
	scripts/require ffmpeg 'command -v ffmpeg'
	$(IN_BUILD_ENV) cargo test $(WORKSPACE) --bench limits
	$(BUILD) $(TIMED)
	$(IN_BUILD_ENV) argus-bench limits scale recording film folder
	$(IN_TEST_ENV) cargo test $(WORKSPACE) --test commands -- --ignored --nocapture hundred_thousand

## Fuzzes each parser for ten minutes. `make fuzz ONLY="roster image" FUZZ_SECONDS=60` does less.
fuzz:
	$(IN_BUILD_ENV) scripts/fuzz $(ONLY)

## Checks a million random calls against a model of the pallet.
soak:
	$(IN_BUILD_ENV) cargo test $(WORKSPACE) --lib -- --ignored --nocapture a_million_calls

## Breaks the pallet in one way at a time, and fails unless a test notices each.
mutants:
	$(IN_BUILD_ENV) scripts/mutants

## Prints what the marks survive, from real media in Debian's packages and real encoders.
## Installing apt is a way to get its package lists, which the scripts download from.
robustness:
	scripts/require g++ 'command -v c++' ffmpeg 'command -v ffmpeg' \
		imagemagick 'command -v magick || command -v convert-im6' apt 'apt-cache show hello'
	scripts/robustness-images
	scripts/robustness-audio
	scripts/robustness-video
	scripts/robustness-executables
	scripts/robustness-hiding
	scripts/robustness-previews

## Run this after changing the runtime's calls, storage, events, errors or version.
metadata: client/js/node_modules
	SKIP_WASM_BUILD=1 $(IN_BUILD_ENV) cargo build $(WORKSPACE) --example metadata
	$(IN_BUILD_ENV) sh -c '"$$ARGUS_BIN/examples/metadata"'
	npm --prefix client/js run generate

## Benchmarks every call, and rewrites the weights and docs/fees.md. Leave the machine idle meanwhile.
## `make weights ONLY=deny` leaves the other calls' weights as they are.
weights: build
	$(BUILD) $(OPTIMIZED) --features $(WEIGH) --bin weigh
	$(IN_BUILD_ENV) weigh $(ONLY)
	cargo fmt --all
	REWRITE_DOCS=1 $(IN_BUILD_ENV) cargo test $(WORKSPACE) --lib the_docs_give_the_present_figures

%/node_modules: %/package-lock.json
	npm --prefix $* ci --ignore-scripts
	touch $@
