.DEFAULT_GOAL := help
.PHONY: help build install dist vuln test test-host lint docs docs-check demo soak mutate fuzz bench probe

# The tools have a module of their own, so that they add nothing to the provider's.
TOOL := go tool -modfile=tools/go.mod

# CLI=<path> runs the tests, the demo and the benchmark on another Terraform, or on
# OpenTofu. Tests run in their packages' folders, so a relative path is made whole.
ifeq ($(origin CLI),command line)
export TERRAFORM_CLI := $(if $(findstring /,$(filter-out /%,$(firstword $(CLI)))),$(CURDIR)/)$(CLI)
endif

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-11s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

demo: ## Watch three hand-made lists be adopted, changed, edited elsewhere and restored, on the mock
	@go run ./internal/dev/demo

build: ## Compile everything
	go build ./...

install: ## Put the provider in Terraform's plugin folder, and the command in ~/.local/bin; VERSION=<x.y.z> overrides git
	@scripts/install.sh

# goreleaser counts the manifest in the checksums, but renames it only on upload.
dist: ## Build the release files into dist/, publishing nothing; GPG_FINGERPRINT=<key> signs
	@set -e; version=$$(scripts/version.sh); \
	BUILD_VERSION=$$version $(TOOL) goreleaser release --snapshot --clean $(if $(GPG_FINGERPRINT),,--skip=sign); \
	cp terraform-registry-manifest.json "dist/terraform-provider-marketplace_$${version%%+*}_manifest.json"

# Acceptance tests mostly wait for Terraform, so more run at once than there are cores.
test: ## Run all tests, with the race detector; CLI=<path> picks another Terraform or OpenTofu
	go test -race -count=1 -parallel 6 -timeout 20m ./...

test-host: ## Run the daily cycle against a real Git host on loopback; GITEA=<path> names its program
	@test -n '$(GITEA)' || { echo 'Name the Gitea program: make test-host GITEA=<path>. CONTRIBUTING.md says how to get it.' >&2; exit 1; }
	GITEA='$(if $(findstring /,$(filter-out /%,$(firstword $(GITEA)))),$(CURDIR)/)$(GITEA)' go test -count=1 -timeout 10m -run 'OnGitea' ./internal/gitops/forge/... ./internal/dev/e2e

lint: ## Run go vet, golangci-lint and actionlint
	go vet ./...
	$(TOOL) golangci-lint run
	$(TOOL) actionlint $(wildcard .github/workflows/*.yml examples/gitops/.github/workflows/*.yml)

vuln: ## Look for known vulnerabilities in the code that we call; needs the network
	$(TOOL) govulncheck ./...

docs: ## Generate docs/ from the schema, the command's help, templates/ and examples/
	set -e; schema=$$(mktemp); trap 'rm -f "$$schema"' EXIT; go run ./internal/dev/schema >"$$schema"; \
	$(TOOL) tfplugindocs generate --providers-schema "$$schema" --provider-name marketplace --rendered-website-dir $(or $(DOCS_DIR),docs)
	go run ./internal/dev/reference >$(or $(DOCS_DIR),docs)/guides/command.md

docs-check: ## Fail if docs/ is not what `make docs` generates
	@trap 'rm -rf .docs-check' EXIT; $(MAKE) -s docs DOCS_DIR=.docs-check >/dev/null && diff -ru docs .docs-check

soak: ## Run 100,000 sequences of the simulation; SEQUENCES=<n> and SEED=<n> pick others
	go test ./internal/lists/reconcile/simulation -count=1 -timeout 0 -v -rapid.checks=$(or $(SEQUENCES),100000) -rapid.seed=$(or $(SEED),1)

mutate: ## Break the core one line at a time, and list the breaks that no test notices; ONLY=<package> picks one
	@scripts/mutate.sh $(or $(ONLY),reconcile publisher)

fuzz: ## Run each fuzz target for FUZZTIME (default 20s)
	@set -e; for package in $$(go list ./internal/...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz' || true); do \
			echo "$$package $$target"; go test $$package -run '^$$' -fuzz "^$$target\$$" -fuzztime $(or $(FUZZTIME),20s); \
		done; \
	done

bench: ## Measure the provider against Terraform's own cost; ONLY=<regexp> picks cases, AGAINST=<path> adds another build
	@go run ./internal/dev/bench -only '$(ONLY)' -against '$(AGAINST)'

probe: ## Try the assumed routes on a real account, on one scratch list; asks first
	@go run ./cmd/marketplace-probe
