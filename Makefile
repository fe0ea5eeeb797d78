# The specifications, the W3C suites and their runner. See docs/conformance.md.
SHARED ?= ../shared
PYTHON ?= python3
XQX := target/release/xqx

.PHONY: test lint conformance bench bless fuzz install-check release

test:
	cargo test

lint:
	cargo fmt --check
	cargo clippy --all-targets -- -D warnings
	cargo check --no-default-features
	RUSTDOCFLAGS="-D warnings" cargo doc --no-deps

release:
	cargo build --release

conformance: release
	$(PYTHON) tests/conformance/checks.py $(XQX) $(SHARED)
	$(PYTHON) $(SHARED)/tools/conformance --exceptions tests/conformance/exceptions.txt

# APPS is a folder of real XQuery. A peer whose file is not given is skipped. See docs/speed.md.
bench: release
	$(PYTHON) benches/compare.py --xqx $(XQX) --shared "$(SHARED)" --apps "$(APPS)" \
		--w3c-jar "$(W3C_JAR)" --w3c-xsl "$(W3C_XSL)"

# Rewrites the expected XQueryX and text in corpus/. Read the diff before you commit it.
bless:
	XQX_BLESS=1 cargo test --test it corpus::

# Needs cargo-fuzz. The product has no unsafe code, so no sanitiser, and so no nightly compiler.
FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= text xml hints sql
fuzz: fuzz/Cargo.toml
	for target in $(FUZZ_TARGETS); do \
		mkdir -p fuzz/corpus/$$target && \
		cargo fuzz run --sanitizer none --debug-assertions $$target fuzz/corpus/$$target corpus -- \
			-max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=10 -dict=fuzz/tokens.dict || exit 1; \
	done

fuzz/Cargo.toml:
	ln -s manifest.toml $@

# Installs from the packaged crate, and converts outside the checkout.
install-check:
	set -e; scratch=$$(mktemp -d); trap 'rm -rf "$$scratch"' EXIT; \
	cargo package --no-verify --allow-dirty --target-dir "$$scratch"; \
	tar -xzf "$$scratch"/package/xqx-*.crate -C "$$scratch"; \
	test -f "$$scratch"/xqx-*/schema/xqueryx-4.0.xsd; \
	cargo install --debug --locked --path "$$scratch"/xqx-*/ --root "$$scratch" --target-dir "$(CURDIR)/target/install"; \
	cd "$$scratch"; \
	test "$$(echo '1+2' | bin/xqx to-xml | bin/xqx to-text)" = '1 + 2'
