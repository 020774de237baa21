package layout

import (
	"archive/zip"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"strings"
	"testing"
)

const (
	oldProgram = "decode_rows"
	newProgram = "decode_rows decode_lists"
)

// release returns the archives of a release, whose programs hold the text.
func release(t *testing.T, version, program string, platforms ...string) tree {
	t.Helper()
	files := tree{}
	for _, platform := range platforms {
		var provider, command strings.Builder
		zipped, gzipped := zip.NewWriter(&provider), gzip.NewWriter(&command)
		entry, err := zipped.Create("terraform-provider-marketplace_v" + version)
		must(t, err)
		_, err = io.WriteString(io.MultiWriter(entry, gzipped), program+platform)
		must(t, err)
		must(t, zipped.Close())
		must(t, gzipped.Close())
		files["terraform-provider-marketplace_"+version+"_"+platform+".zip"] = provider.String()
		files["marketplace_"+version+"_"+platform+".tar.gz"] = command.String()
	}
	return files
}

func carrying(files, archives tree) tree {
	for name, content := range archives {
		if strings.HasPrefix(name, "terraform-") {
			name = "plugins/terraform.local/local/marketplace/" + name
		}
		files["terraform.d/"+name] = content
	}
	return files
}

func TestReleaseTakesThePlaceOfTheCarriedOne(t *testing.T) {
	const other = "provider \"registry.terraform.io/hashicorp/time\" {\n  version = \"1.0.0\"\n}\n"
	old := carrying(readTree(t, secondRelease), release(t, "0.0.1", oldProgram, "linux_amd64"))
	old[lockFile] = "provider \"terraform.local/local/marketplace\" {\n  version = \"0.0.1\"\n}\n\n" + other
	dir := old.writeTo(t, t.TempDir())
	refuses(t, Request{Dir: dir, Upgrade: true, Version: "dev"}, "--upgrade --with FOLDER")

	archives := release(t, "0.2.0", newProgram, "linux_amd64", "darwin_arm64")
	request := Request{Dir: dir, Upgrade: true, With: archives.writeTo(t, t.TempDir()), Version: "0.2.0+gabc"}
	wantSame(t, nil, run(t, request).Warnings)
	files := readTree(t, dir)
	wantSame(t, carrying(tree{}, archives).names(""), files.names("terraform.d/"))
	lock := files[lockFile]
	wantParts(t, lock, other, `version = "0.2.0"`, fmt.Sprintf("zh:%x", sha256.Sum256([]byte(archives["terraform-provider-marketplace_0.2.0_darwin_arm64.zip"]))))
	if strings.Count(lock, `"h1:`) != 2 || strings.Contains(lock, `"0.0.1"`) {
		t.Errorf("the lock file is:\n%s", lock)
	}

	wantSame(t, &Result{}, run(t, request))
	wantSame(t, &Result{}, run(t, Request{Dir: dir, Upgrade: true, Version: "0.2.0+gabc"}))
	refuses(t, Request{Dir: dir, Upgrade: true, Version: "0.10.0"}, "of an earlier release")
}

func TestReleaseThatCannotBeUsedChangesNothing(t *testing.T) {
	const provider, command = "terraform-provider-marketplace_0.2.0_linux_amd64.zip", "marketplace_0.2.0_linux_amd64.tar.gz"
	for want, spoil := range map[string]func(tree){
		"no archive of the provider": func(files tree) { delete(files, provider) },
		"no archive of the command":  func(files tree) { delete(files, command) },
		".zip: it is damaged":        func(files tree) { files[provider] = files[provider][:50] },
		".gz: it is damaged":         func(files tree) { files[command] = files[command][:20] },
		"0.1.0 and 0.2.0":            func(files tree) { maps.Copy(files, release(t, "0.1.0", newProgram, "linux_amd64")) },
		"of an earlier release":      func(files tree) { maps.Copy(files, release(t, "0.2.0", oldProgram, "linux_amd64")) },
		"checksum":                   func(files tree) { files["marketplace_0.2.0_SHA256SUMS"] = "00  " + command + "\n" },
	} {
		files := release(t, "0.2.0", newProgram, "linux_amd64")
		spoil(files)
		refuses(t, Request{Dir: t.TempDir(), With: files.writeTo(t, t.TempDir())}, want)
	}
	refuses(t, Request{Dir: t.TempDir(), With: "no such folder"}, "--with needs the folder")

	result := run(t, Request{Dir: t.TempDir(), With: release(t, "0.2.0", newProgram, "darwin_arm64").writeTo(t, t.TempDir())})
	wantParts(t, strings.Join(result.Warnings, "\n"), "for linux_amd64")
}
