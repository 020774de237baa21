version: "2"

linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, usetesting]
  exclusions:
    presets: [std-error-handling]
  settings:
    depguard:
      # Imports go one way: provider → publisher → mpclient.
      rules:
        no-terraform:
          files: ["**/internal/publisher/**", "**/internal/mpclient/**", "**/internal/sheet/**", "**/internal/textfile/**", "**/internal/celltext/**", "**/internal/datafile/**"]
          deny:
            - { pkg: github.com/hashicorp/terraform, desc: only internal/provider knows Terraform }
            - { pkg: terraform-provider-marketplace/internal/provider, desc: imports go one way }
        client:
          files: ["**/internal/mpclient/**"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/publisher, desc: imports go one way }
        mock:
          files: ["**/internal/mockserver/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace, desc: one misreading of the guide must not pass on both sides }
        product:
          files: ["**/internal/provider/**", "**/internal/publisher/**", "**/internal/mpclient/**", "!$test"]
          deny:
            - { pkg: terraform-provider-marketplace/internal/mockserver, desc: the mock is no part of the provider }

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [terraform-provider-marketplace]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
