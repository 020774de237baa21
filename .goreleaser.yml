# Every file name of the provider is one that the Terraform Registry requires.
# `make dist` sets BUILD_VERSION; a release takes its version from the tag.
version: 2
project_name: terraform-provider-marketplace

snapshot:
  version_template: '{{ index (split .Env.BUILD_VERSION "+") 0 }}'

builds:
  - &build
    id: provider
    binary: "{{ .ProjectName }}_v{{ .Version }}"
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64, windows_arm64]
    # The flags of scripts/install.sh, so that one lock file fits both builds.
    env: [CGO_ENABLED=0]
    flags: [-trimpath, -buildvcs=false]
    ldflags: ['-s -w -X main.version={{ envOrDefault "BUILD_VERSION" .Version }}']
    mod_timestamp: "{{ .CommitTimestamp }}"
  - <<: *build
    id: command
    binary: marketplace
    main: ./cmd/marketplace

archives:
  - id: provider
    ids: [provider]
    name_template: "{{ .ProjectName }}_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    formats: [zip]
    # The binary alone, as a lock file's checksum covers every file in the zip.
    files: [none*]
  - id: command
    ids: [command]
    name_template: "marketplace_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    formats: [tar.gz]
    format_overrides:
      - { goos: windows, formats: [zip] }
    files: [none*]

# The registry expects the provider's archives and the manifest here, and nothing else.
checksum:
  ids: [provider]
  name_template: "{{ .ProjectName }}_{{ .Version }}_SHA256SUMS"
  extra_files: &manifest
    - glob: terraform-registry-manifest.json
      name_template: "{{ .ProjectName }}_{{ .Version }}_manifest.json"

# The command's checksums. goreleaser makes only one such file, and this is its
# one step that runs a program on the archives and then uploads the result.
sboms:
  - id: command-checksums
    artifacts: any
    documents: ["marketplace_{{ .Version }}_SHA256SUMS"]
    cmd: sh
    args: [-c, "shasum -a 256 marketplace_{{ .Version }}_*_* >$document"]

signs:
  - &sign
    id: provider
    artifacts: checksum
    stdin: '{{ envOrDefault "GPG_PASSPHRASE" "" }}'
    args:
      - --batch
      - --pinentry-mode=loopback
      - --passphrase-fd=0
      - --local-user={{ .Env.GPG_FINGERPRINT }}
      - --output=${signature}
      - --detach-sign
      - ${artifact}
  - <<: *sign
    id: command
    artifacts: sbom

release:
  # A published version can never change, so a person has the last word.
  draft: true
  prerelease: auto
  extra_files: *manifest
