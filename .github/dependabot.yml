version: 2

updates:
  # The framework, the protocol and the testing module are released to fit each other.
  - package-ecosystem: gomod
    directory: /
    schedule:
      interval: weekly
    groups:
      terraform-plugin:
        patterns: ["github.com/hashicorp/terraform-plugin-*"]
      others:
        exclude-patterns: ["github.com/hashicorp/terraform-plugin-*"]
        patterns: ["*"]
        update-types: [minor, patch]

  # Go marks a tool's module as indirect, and those are passed over unless allowed.
  - package-ecosystem: gomod
    directory: /tools
    schedule:
      interval: monthly
    allow:
      - { dependency-name: github.com/golangci/golangci-lint/v2, dependency-type: all }
      - { dependency-name: github.com/goreleaser/goreleaser/v2, dependency-type: all }
      - { dependency-name: github.com/hashicorp/terraform-plugin-docs, dependency-type: all }
      - { dependency-name: github.com/rhysd/actionlint, dependency-type: all }
      - { dependency-name: golang.org/x/vuln, dependency-type: all }
    groups:
      tools:
        patterns: ["*"]

  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
    groups:
      actions:
        patterns: ["*"]
