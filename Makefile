# Each target does its own set-up, through scripts/in-build-env.

IN_BUILD_ENV := scripts/in-build-env

# Cargo unifies features for each invocation, and another selection of packages can
# compile hundreds of crates again. Every command here therefore selects the whole workspace.
WORKSPACE := --locked --workspace

# Each of these compiles the runtime once more.
WEIGH := argus-runtime-tools/weigh
NEXT_RUNTIME := argus-runtime-tools/next-runtime

# Without these, the fuzz targets are not built.
FUZZ := argus-fuzz/protocol,argus-fuzz/media

NETWORK := four

.PHONY: build dist test-install demo web test lint network test-network bench limits robustness \
	fuzz soak mutants metadata weights

## Leaves argus and argus-node in the debug folder of cargo's target folder.
build:
	$(IN_BUILD_ENV) cargo build $(WORKSPACE) --bins --examples

## Packs argus and argus-node into an archive in cargo's target folder, and prints its path.
dist:
	@$(IN_BUILD_ENV) scripts/dist $(or $(PROFILE),release)

## Installs the last commit in each documented way, and plays a campaign with each. PROFILE=release
## checks the optimized builds, which take far longer.
test-install:
	$(IN_BUILD_ENV) scripts/test-install $(or $(PROFILE),dev)

## Plays a whole campaign. FILE=photo.jpg shares a file of your own, and KEEP=1 leaves the chain running.
demo: build
	$(IN_BUILD_ENV) argus demo $(if $(KEEP),--keep) $(if $(FILE),"$(FILE)")

## Serves the campaign page at http://127.0.0.1:5180.
web: client/js/node_modules
	npm --prefix client/js run web

test: build client/js/node_modules
	scripts/require ffmpeg 'command -v ffmpeg' strace 'command -v strace' \
		chromium 'command -v chromium || command -v chromium-browser || command -v google-chrome'
	$(IN_BUILD_ENV) cargo test $(WORKSPACE) --no-fail-fast
	$(IN_BUILD_ENV) npm --prefix client/js test

## Starts four validators and a full node, or the paper's ten with `make network NETWORK=ten`.
network: build zombienet/node_modules
	$(IN_BUILD_ENV) npm --prefix zombienet start --silent -- $(NETWORK).toml

## Plays a campaign on the four validators, with a fault in the middle of each report.
test-network: build zombienet/node_modules
	$(IN_BUILD_ENV) cargo build $(WORKSPACE) --features $(NEXT_RUNTIME) --bin next-runtime
	$(IN_BUILD_ENV) npm --prefix zombienet test

lint: client/js/node_modules zombienet/node_modules
	cargo fmt --all --check
	cargo fmt --check --manifest-path bench/spiral/Cargo.toml
	SKIP_WASM_BUILD=1 $(IN_BUILD_ENV) cargo clippy $(WORKSPACE) --all-targets \
		--features $(WEIGH),$(NEXT_RUNTIME),$(FUZZ) -- --deny warnings
	cargo clippy --locked --manifest-path bench/spiral/Cargo.toml -- --deny warnings
	npm --prefix client/js run lint
	npm --prefix zombienet run lint

## Measures Argus beside its baselines, on an idle machine. `make bench ONLY="tree pir"` picks some.
bench: build
	scripts/require openssl 'command -v openssl' ffmpeg 'command -v ffmpeg'
	$(IN_BUILD_ENV) argus-bench $(ONLY)

## Measures the refusal of input past each limit, and the cost of ten times the usual input.
limits: build
	scripts/require ffmpeg 'command -v ffmpeg'
	$(IN_BUILD_ENV) cargo test $(WORKSPACE) --bench limits
	$(IN_BUILD_ENV) argus-bench limits scale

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
	scripts/robustness-executables

## Run this after changing the runtime's calls, storage, events or errors.
metadata: client/js/node_modules
	$(IN_BUILD_ENV) cargo build $(WORKSPACE) --example metadata
	$(IN_BUILD_ENV) sh -c '"$$ARGUS_BIN/examples/metadata" >client/lib/metadata.scale'
	npm --prefix client/js run generate

## Benchmarks every call, and rewrites the weights and docs/fees.md. Leave the machine idle meanwhile.
weights: build
	$(IN_BUILD_ENV) cargo build $(WORKSPACE) --features $(WEIGH) --bin weigh
	$(IN_BUILD_ENV) weigh
	cargo fmt --all
	REWRITE_DOCS=1 $(IN_BUILD_ENV) cargo test $(WORKSPACE) --lib the_docs_give_the_present_figures

%/node_modules: %/package-lock.json
	npm --prefix $* ci --ignore-scripts
	touch $@
