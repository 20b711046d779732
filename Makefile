# Each target installs the tools that it lacks, and says so. They are kept in ~/.cache/skyhum.

PORT ?= 8000
# A folder of digests for the site's catalogue.
DATA ?=
# Where `public-data` keeps the O1-O3 digests.
PUBLIC_DATA ?= target/public-data

# The commit of the last release.
RELEASE := 2c17d51

TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RUST := Cargo.toml Cargo.lock scripts/build-wasm $(shell find src -type f -not -path 'src/bin/*')
PAGE := www/node_modules/.package-lock.json www/wasm/story_bg.wasm www/wasm/core_bg.wasm www/wasm/full_bg.wasm

export SKYHUM_BIN ?= $(TARGET)/debug/skyhum
export DATA

.PHONY: serve dev site public-data public-site pkg test test-rust test-peers test-page test-sweeps test-browsers test-strain test-cluster program types bench bench-strain check-api
# The three modules are built at the same path in cargo's folder.
.NOTPARALLEL:

serve: site
	cd www && npx vite preview --port $(PORT)

# Reloads the page whenever its TypeScript changes.
dev: $(PAGE)
	cd www && npx vite --port $(PORT)

site: $(PAGE)
	cd www && npx vite build --logLevel warn
	node www/tools/catalogue.js www/dist "$$DATA"

public-data:
	cargo run --release --locked -- fetch --out '$(TARGET)/public-downloads' --digest '$(PUBLIC_DATA)' --discard

public-site: public-data
	$(MAKE) site DATA='$(PUBLIC_DATA)'

# The npm package. Its types are the page's, less the constants.
pkg: www/node_modules/.package-lock.json www/wasm/full_bg.wasm
	rm -rf pkg/built && mkdir pkg/built
	cp www/wasm/full.js www/wasm/full.d.ts www/wasm/full_bg.wasm LICENSE-APACHE LICENSE-MIT pkg/built
	grep -v '^export const' www/src/generated/skyhum.ts >pkg/built/types.d.ts
	cd www && npx tsc --project ../pkg
	rm pkg/built/full.d.ts

test: test-rust test-peers test-page

test-rust:
	scripts/with-tools linters -- cargo fmt --check
	cargo clippy --locked --all-targets --features wasm,wasm-story -- --deny warnings
	cargo test --locked

test-peers: program
	scripts/with-tools python -- sh -c '"$$SKYHUM_PYTHON" -m ruff check tests benches'
	scripts/with-tools python -- sh -c '"$$SKYHUM_PYTHON" -m ruff format --check tests benches'
	scripts/with-tools python -- sh -c '"$$SKYHUM_PYTHON" -m pytest -q -p no:cacheprovider tests/peers'

# The npm package is tested with the page, whose browser and samples it needs.
test-page: program site pkg
	cd www && npx biome ci --error-on-warnings . ../pkg/src ../pkg/examples/*.js && npx tsc && npx vitest run
	scripts/with-tools python chromium -- sh -c 'cd www && npx playwright test --project tests --grep-invert @sweep'

# The slow tests that go through thousands of seeds, or through every view or setting of the page.
test-sweeps: program site
	cargo test --locked --lib sweep_ -- --ignored
	scripts/with-tools python chromium -- sh -c 'cd www && npx playwright test --project tests --grep @sweep'

# A short test of the page in Firefox and in WebKit, the engine of Safari. It needs Debian.
test-browsers: program site
	scripts/with-tools other-browsers -- xvfb-run --auto-servernum --server-args='-screen 0 1600x1200x24' \
	  sh -c '"$$SKYHUM_BROWSERS_PYTHON" -m pytest -q -p no:cacheprovider tests/browsers'

# Gates, frame files and GWOSC's API against GWpy, LALSuite, gwframe and the gwosc client, which are large to install.
test-strain: program
	scripts/with-tools strain-python -- sh -c '"$$SKYHUM_STRAIN_PYTHON" -m pytest -q -p no:cacheprovider tests/strain'

# The plans of `fold --plan`: one on a real Slurm, which listens only on loopback, and one by HTCondor's bindings.
# It needs Debian.
test-cluster: program
	scripts/with-tools strain-python slurm -- \
	  sh -c '"$$SKYHUM_STRAIN_PYTHON" -m pytest -q -p no:cacheprovider tests/cluster'

# The tests' own build of the program; `cargo build` would build every dependency again.
program:
	cargo test --locked --no-run --test cli

# Writes the page's TypeScript types from the Rust types.
types:
	SKYHUM_WRITE_TYPES=1 cargo test --locked --lib typescript

# Compares the crate's public items with the release's.
check-api:
	scripts/with-tools semver-checks -- cargo semver-checks --baseline-rev $(RELEASE) --release-type minor --default-features

bench: SKYHUM_BIN = $(TARGET)/release/skyhum
bench: site
	scripts/with-tools python -- cargo bench --locked
	scripts/with-tools chromium -- sh -c 'cd www && npx playwright test --project bench'

# Folds the same simulated, glitchy strain with skyhum and with pygwb, which takes some minutes and gigabytes.
bench-strain:
	cargo bench --locked --no-run --bench fold
	scripts/with-tools strain-python -- \
	  sh -c '"$$SKYHUM_STRAIN_PYTHON" benches/fold_beside_pygwb.py "$$0"' '$(TARGET)/release/skyhum'

www/node_modules/.package-lock.json: www/package-lock.json
	@echo "skyhum: installing the page's npm packages in www/node_modules"
	cd www && npm ci --no-audit --no-fund

www/wasm/story_bg.wasm: $(RUST)
	scripts/build-wasm story wasm-story

www/wasm/core_bg.wasm: $(RUST)
	scripts/build-wasm core wasm

www/wasm/full_bg.wasm: $(RUST)
	scripts/build-wasm full wasm,hdf5,fits
