# Drafts a release for each version tag. It is signed if the repository has the
# secret GPG_PRIVATE_KEY, with GPG_PASSPHRASE where the key has one.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          # The release notes list the commits since the last tag.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
          # Nothing that an earlier run left behind goes into a release.
          cache: false
      - name: Import the signing key, if there is one
        env:
          GPG_PRIVATE_KEY: ${{ secrets.GPG_PRIVATE_KEY }}
        run: |
          [[ -n $GPG_PRIVATE_KEY ]] || exit 0
          gpg --batch --import <<<"$GPG_PRIVATE_KEY"
          fingerprint=$(gpg --list-secret-keys --with-colons | awk -F: '$1 == "fpr" { print $10; exit }')
          echo "GPG_FINGERPRINT=${fingerprint:?GPG_PRIVATE_KEY holds no private key}" >>"$GITHUB_ENV"
      - name: Build and draft the release
        env:
          GITHUB_TOKEN: ${{ github.token }}
          GPG_PASSPHRASE: ${{ secrets.GPG_PASSPHRASE }}
        run: |
          [[ -n $GPG_FINGERPRINT ]] || set -- --skip=sign
          go tool -modfile=tools/go.mod goreleaser release --clean "$@"
