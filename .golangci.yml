version: "2"

linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, usetesting]
  exclusions:
    presets: [std-error-handling]
  settings:
    depguard:
      # Imports go one way: provider, cli → publisher → reconcile, catalog, mpclient → series.
      rules:
        no-terraform:
          files:
            - "**/internal/lists/publisher/**"
            - "**/internal/lists/reconcile/**"
            - "**/internal/lists/catalog/**"
            - "**/internal/mpclient/**"
            - "**/internal/series/**"
            - "**/internal/formats/sheet/**"
            - "**/internal/text/textfile/**"
            - "**/internal/text/celltext/**"
            - "**/internal/formats/datafile/**"
          deny:
            - { pkg: github.com/hashicorp/terraform, desc: only internal/provider knows Terraform }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: imports go one way }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: imports go one way }
        series:
          files: ["**/internal/series/**"]
          deny:
            - { pkg: terraform-provider-marketplace, desc: series is the last in line and imports nothing of ours }
        # No client, context, clock or lock: the reconciler decides, and publisher acts.
        reconcile:
          files: ["**/internal/lists/reconcile/**", "!$test"]
          list-mode: strict
          allow: [cmp, encoding/json, errors, fmt, iter, maps, slices, strconv, strings, terraform-provider-marketplace/internal/series]
        client:
          files: ["**/internal/mpclient/**"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/lists/publisher, desc: imports go one way }
            - { pkg: terraform-provider-marketplace/internal/lists/reconcile, desc: the client knows no plans }
            - { pkg: terraform-provider-marketplace/internal/lists/catalog, desc: imports go one way }
        catalog:
          files: ["**/internal/lists/catalog/**"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/lists/publisher, desc: imports go one way }
            - { pkg: terraform-provider-marketplace/internal/lists/reconcile, desc: the catalog knows feeds and no lists }
        command:
          files: ["**/internal/cli/**"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/provider, desc: what the two share belongs in a package below both }
            - { pkg: github.com/hashicorp/terraform-plugin, desc: the command is no plugin }
        provider:
          files: ["**/internal/provider/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/cli, desc: what the two share belongs in a package below both }
        mock:
          files: ["**/internal/mock/mockserver/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace, desc: one misreading of the guide must not pass on both sides }
        product:
          files: ["**/internal/provider/**", "**/internal/lists/publisher/**", "**/internal/lists/catalog/**", "**/internal/mpclient/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/mock/mockserver, desc: the mock is no part of the provider }

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [terraform-provider-marketplace]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
