package layout

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/go-version"

	"terraform-provider-marketplace/internal/text/words"
)

// Terraform looks for providers below terraform.d/plugins by itself.
const (
	carriedFolder   = "terraform.d"
	providerAddress = "terraform.local/local/marketplace"
	mirrorFolder    = carriedFolder + "/plugins/" + providerAddress
	runnerPlatform  = "linux_amd64"
)

var archiveName = regexp.MustCompile(`^(terraform-provider-)?marketplace_(\d[^_]*)_([a-z]+_[a-z0-9]+)\.(zip|tar\.gz)$`)

// archive holds the provider or the command of a release, for one platform.
type archive struct {
	file
	isProvider        bool
	version, platform string
}

func (p *planner) planArchives() error {
	if p.With == "" {
		return p.checkCarried()
	}
	archives, err := readRelease(p.With)
	if err != nil {
		return err
	}
	for _, a := range archives {
		if present, _ := os.ReadFile(p.pathOf(a.path)); !bytes.Equal(present, a.content) {
			p.write(a.file)
		}
	}
	for _, name := range p.carried() {
		if !slices.ContainsFunc(archives, func(a archive) bool { return a.path == name }) {
			p.Removed = append(p.Removed, name)
		}
	}
	forRunners := slices.DeleteFunc(slices.Clone(archives), func(a archive) bool { return a.platform != runnerPlatform })
	if p.CI != NoCI && len(forRunners) < 2 {
		p.warn("The jobs need both the provider and the command for %s. Add those archives to %s, and run this again.", runnerPlatform, p.With)
	}
	return p.planLockFile(slices.DeleteFunc(archives, func(a archive) bool { return !a.isProvider }))
}

// carried returns the files of our provider and command that the repository has.
func (p *planner) carried() (names []string) {
	// The folder need not exist.
	_ = fs.WalkDir(os.DirFS(p.place.dir), carriedFolder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (strings.HasPrefix(name, mirrorFolder+"/") || path.Dir(name) == carriedFolder && archiveName.MatchString(entry.Name())) {
			names = append(names, name)
		}
		return nil
	})
	return names
}

// checkCarried stops an upgrade whose files the repository's own programs could not run.
func (p *planner) checkCarried() error {
	if !p.Upgrade {
		return nil
	}
	running, _ := version.NewVersion(p.Version) // nil for a developer's build
	carried := slices.DeleteFunc(p.carried(), func(name string) bool {
		return !archiveName.MatchString(path.Base(name)) && !strings.HasPrefix(path.Base(name), "terraform-provider-")
	})
	for _, name := range carried {
		content, err := os.ReadFile(p.pathOf(name))
		if err != nil {
			return err
		}
		program, _ := unpack(name, content) // one that is damaged is no better than an old one
		isOlder := !bytes.Contains(program, []byte(newestFunction))
		if parts := archiveName.FindStringSubmatch(path.Base(name)); parts != nil && running != nil {
			given, err := version.NewVersion(parts[2])
			isOlder = isOlder || err == nil && given.Core().LessThan(running.Core())
		}
		if isOlder {
			return fmt.Errorf(`nothing was changed, as %s is of an earlier release, and could not run the new files. Put this release's archives in a folder, and run %s`, name, p.initWith("--upgrade --with FOLDER"))
		}
	}
	if len(carried) == 0 && p.has(lockFile) && !p.repo.Code().UsesDecodeLists() {
		p.warn(`The new files need this release's provider, and %s may hold on to an earlier one. Run this again with --with FOLDER, or install the provider and run "terraform init -upgrade".`, lockFile)
	}
	return nil
}

// The provider has these functions, and the command the lists.tf that calls them.
// They tell a program's age where its version cannot, as any build can be given any.
const (
	firstFunction  = "decode_rows"
	newestFunction = "decode_lists"
)

// readRelease returns the archives in a folder, each with its path in the repository.
func readRelease(folder string) ([]archive, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("--with needs the folder that holds a release's archives: %v", err) //nolint:errorlint // It is no fault of --dir.
	}
	var (
		archives []archive
		versions []string
	)
	for _, entry := range entries {
		parts := archiveName.FindStringSubmatch(entry.Name())
		if parts == nil {
			continue
		}
		a := archive{isProvider: parts[1] != "", version: parts[2], platform: parts[3]}
		if a.path = path.Join(carriedFolder, entry.Name()); a.isProvider {
			a.path = path.Join(mirrorFolder, entry.Name())
		}
		if a.content, err = os.ReadFile(filepath.Join(folder, entry.Name())); err == nil {
			err = a.check(folder)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", filepath.Join(folder, entry.Name()), err)
		}
		archives, versions = append(archives, a), append(versions, a.version)
	}

	isProvider := func(a archive) bool { return a.isProvider }
	switch versions = slices.Compact(slices.Sorted(slices.Values(versions))); {
	case len(versions) > 1:
		return nil, fmt.Errorf("%s holds the releases %s: leave the archives of only one there", folder, words.Listed(versions))
	case !slices.ContainsFunc(archives, isProvider):
		return nil, fmt.Errorf("%s holds no archive of the provider: put terraform-provider-marketplace_<version>_%s.zip there, not unpacked", folder, runnerPlatform)
	case !slices.ContainsFunc(archives, func(a archive) bool { return !isProvider(a) }):
		return nil, fmt.Errorf("%s holds no archive of the command: put marketplace_%s_%s.tar.gz there, not unpacked", folder, versions[0], runnerPlatform)
	}
	return archives, nil
}

// check also goes by the release's files of checksums, if they are in the folder.
func (a archive) check(folder string) error {
	program, err := unpack(a.path, a.content)
	if err != nil {
		return fmt.Errorf("it is damaged (%w): download it again", err)
	}
	if bytes.Contains(program, []byte(firstFunction)) && !bytes.Contains(program, []byte(newestFunction)) {
		return fmt.Errorf("it is of an earlier release than this command, and lacks %s: give the archives of this one", newestFunction)
	}
	for _, name := range []string{"marketplace", "terraform-provider-marketplace"} {
		name += "_" + a.version + "_SHA256SUMS"
		sums, _ := os.ReadFile(filepath.Join(folder, name))
		for line := range strings.Lines(string(sums)) {
			if fields := strings.Fields(line); len(fields) == 2 && fields[1] == path.Base(a.path) && fields[0] != fmt.Sprintf("%x", sha256.Sum256(a.content)) {
				return fmt.Errorf("its checksum is not the one in %s: download both again", name)
			}
		}
	}
	return nil
}

// unpack returns all that an archive holds, in one piece, and any other file as it is.
func unpack(name string, content []byte) ([]byte, error) {
	// Several times the size of either program.
	const limit = 256 << 20
	var parts []io.Reader
	switch path.Ext(name) {
	case ".gz":
		part, err := gzip.NewReader(bytes.NewReader(content))
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	case ".zip":
		files, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
		if err != nil {
			return nil, err
		}
		for _, f := range files.File {
			part, err := f.Open()
			if err != nil {
				return nil, err
			}
			defer part.Close()
			parts = append(parts, part)
		}
	default:
		return content, nil
	}
	return io.ReadAll(io.LimitReader(io.MultiReader(parts...), limit))
}
