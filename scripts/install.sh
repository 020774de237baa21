#!/usr/bin/env bash
# Builds the provider into Terraform's local plugin folder, or into $PLUGIN_DIR,
# and the command into ~/.local/bin, or into $BIN_DIR.
set -euo pipefail
cd "$(dirname "$0")/.."

address=terraform.local/local/marketplace
full_version=$(scripts/version.sh)
version=${full_version%%+*}

if [[ $(go env GOHOSTOS) == windows ]]; then
  plugins=${PLUGIN_DIR:-$APPDATA/terraform.d/plugins}
else
  plugins=${PLUGIN_DIR:-$HOME/.terraform.d/plugins}
fi
folder=$plugins/$address/$version/$(go env GOOS)_$(go env GOARCH)
name=terraform-provider-marketplace_v$version$(go env GOEXE)
commands=${BIN_DIR:-$HOME/.local/bin}
command=marketplace$(go env GOEXE)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The flags of .goreleaser.yml, so that one lock file fits this build and a zip.
build() { CGO_ENABLED=0 go build -trimpath -buildvcs=false -ldflags "-s -w -X main.version=$full_version" -o "$scratch/$1" "$2"; }
build "$name" .
build "$command" ./cmd/marketplace

replaced=false
if [[ -e $folder/$name ]] && ! cmp -s "$scratch/$name" "$folder/$name"; then
  replaced=true
fi
mkdir -p "$folder" "$commands"
mv -f "$scratch/$command" "$commands/$command"
mv -f "$scratch/$name" "$folder/$name"

cat <<TEXT
Installed $full_version in $folder
Installed the command as $commands/$command

Add this to a configuration and run "terraform init", with -upgrade if it has an earlier version:

  terraform {
    required_providers {
      marketplace = { source = "$address", version = "$version" }
    }
  }
TEXT

if [[ ! $(command -v marketplace) -ef $commands/$command ]]; then
  cat <<TEXT

Your shell does not find this command yet. Run this line, and add it to your shell's profile:

  export PATH="$commands:\$PATH"
TEXT
fi

if $replaced; then
  cat <<TEXT

This replaced a different build of $version. Where that one was in use, Terraform now
reports that the checksums do not match. There, delete the block for
"$address" from .terraform.lock.hcl and run "terraform init".
TEXT
fi
