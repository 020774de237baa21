package layout

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"golang.org/x/mod/sumdb/dirhash"
)

const lockFile = ".terraform.lock.hcl"

// lockHead is Terraform's own, so that its init leaves the file as it is.
const lockHead = "# This file is maintained automatically by \"terraform init\".\n# Manual edits may be lost in future updates.\n"

// planLockFile does what "terraform providers lock" would, which needs no CLI here,
// and leaves the locks of other providers alone.
func (p *planner) planLockFile(providers []archive) error {
	var hashes []string
	for _, a := range providers {
		ofContent, err := dirhash.HashZip(filepath.Join(p.With, path.Base(a.path)), dirhash.Hash1)
		if err != nil {
			return err
		}
		hashes = append(hashes, fmt.Sprintf("    %q,\n", ofContent), fmt.Sprintf("    \"zh:%x\",\n", sha256.Sum256(a.content)))
	}
	slices.Sort(hashes)

	present := p.text(lockFile)
	others, problems := hclwrite.ParseConfig([]byte(present), lockFile, hcl.InitialPos)
	if problems.HasErrors() {
		return fmt.Errorf("%w. Delete that file, and run this again", problems)
	}
	if ours := others.Body().FirstMatchingBlock("provider", []string{providerAddress}); ours != nil {
		others.Body().RemoveBlock(ours)
	}
	head := strings.TrimSpace(string(others.Bytes()))
	if head == "" {
		head = strings.TrimSpace(lockHead)
	}
	text := fmt.Sprintf("%s\n\nprovider %q {\n  version = %q\n  hashes = [\n%s  ]\n}\n", head, providerAddress, providers[0].version, strings.Join(slices.Compact(hashes), ""))
	if text != present {
		p.write(file{lockFile, []byte(text)})
	}
	return nil
}
