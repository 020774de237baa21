version: "2"

linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, usetesting]
  exclusions:
    presets: [std-error-handling]
  settings:
    depguard:
      # The floors of DESIGN.md. Tests aside, each imports only from those under it.
      rules:
        provider:
          files: ["**/internal/provider/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: what the two share belongs on a floor below both }
            - { pkg: terraform-provider-marketplace/internal/gitops, desc: what the two share belongs on a floor below both }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: the mock is no part of the product }
        cli:
          files: ["**/internal/cli/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
        mock:
          files: ["**/internal/mock/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
        gitops:
          files: ["**/internal/gitops/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: a floor above }
        lists:
          files: ["**/internal/lists/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/gitops, desc: a floor above }
        mpclient:
          files: ["**/internal/mpclient/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/gitops, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/lists, desc: a floor above }
        formats:
          files: ["**/internal/formats/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/gitops, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/lists, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mpclient, desc: a floor above }
        series:
          files: ["**/internal/series/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/gitops, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/lists, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mpclient, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/formats, desc: a floor above }
        text:
          files: ["**/internal/text/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/dev, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/cli, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mock, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/gitops, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/lists, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/mpclient, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/formats, desc: a floor above }
            - { pkg: terraform-provider-marketplace/internal/series, desc: a floor above }
        only-the-provider-is-a-plugin:
          files: ["**/internal/**", "!**/internal/provider/**", "!**/internal/dev/**", "!$test"]
          deny:
            - { pkg: github.com/hashicorp/terraform-plugin, desc: only internal/provider knows the plugin protocol }
        files-need-no-client:
          files: ["**/internal/gitops/tfplan/**", "**/internal/gitops/repository/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/mpclient, desc: reading a file or a plan needs no HTTP client }
            - { pkg: terraform-provider-marketplace/internal/lists, desc: reading a file or a plan needs no HTTP client }
        # No client, context, clock or lock: the reconciler decides, and publisher acts.
        reconcile:
          files: ["**/internal/lists/reconcile/*.go", "!$test"]
          list-mode: strict
          allow: [cmp, encoding/json, errors, fmt, iter, maps, slices, strconv, strings, terraform-provider-marketplace/internal/series]
        merge:
          files: ["**/internal/gitops/merge/**", "!$test"]
          list-mode: strict
          allow:
            - cmp
            - maps
            - slices
            - terraform-provider-marketplace/internal/gitops/tfplan
            - terraform-provider-marketplace/internal/lists/contract
            - terraform-provider-marketplace/internal/series
        catalog:
          files: ["**/internal/lists/catalog/**"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/lists/publisher, desc: the catalog knows feeds and no lists }
            - { pkg: terraform-provider-marketplace/internal/lists/reconcile, desc: the catalog knows feeds and no lists }
        mock-server:
          files: ["**/internal/mock/mockserver/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace, desc: one misreading of the guide must not pass on both sides }

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [terraform-provider-marketplace]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
