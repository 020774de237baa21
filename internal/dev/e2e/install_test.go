package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// newCheckout has the real makefile and scripts around a program that prints its
// version, as building the provider with the release's flags takes minutes.
func newCheckout(t *testing.T) folder {
	t.Helper()
	c := folder{filepath.Join(t.TempDir(), "a checkout"), []string{"GIT_CONFIG_GLOBAL=" + filepath.Join(t.TempDir(), "gitconfig"), "GIT_CONFIG_NOSYSTEM=1"}}
	c.copyIn(t, "../../../scripts", "scripts")
	c.write(t, "GNUmakefile", readFile(t, "../../../GNUmakefile"))
	c.write(t, "go.mod", "module example\n")
	if err := os.MkdirAll(filepath.Join(c.dir, "cmd", "marketplace"), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"main.go", "cmd/marketplace/main.go"} {
		c.write(t, file, "package main\n\nvar version string\n\nfunc main() { print(version) }\n")
	}
	return c
}

func commit(t *testing.T, c folder) {
	t.Helper()
	c.run(t, 0, "git", "init")
	c.run(t, 0, "git", "add", ".")
	c.run(t, 0, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--allow-empty", "-m", "Change")
}

func TestVersionComesFromGit(t *testing.T) {
	t.Parallel()
	c := newCheckout(t)
	want := func(pattern string, env ...string) {
		t.Helper()
		got := c.with(env...).run(t, 0, "scripts/version.sh")
		if !regexp.MustCompile("^" + pattern + "\n$").MatchString(got) {
			t.Errorf("got the version %q, want %s", got, pattern)
		}
	}

	want(`0\.0\.1`)
	commit(t, c)
	commit(t, c)
	want(`0\.0\.2\+g[0-9a-f]{12}`)
	c.run(t, 0, "git", "tag", "v1.2.3")
	want(`1\.2\.3`)
	c.write(t, "notes.txt", "")
	want(`1\.2\.3\+g[0-9a-f]{12}\.dirty`)
	commit(t, c)
	c.run(t, 0, "git", "tag", "v2.0.0-rc1")
	want(`1\.2\.3\+g[0-9a-f]{12}`)
	want(`2\.0\.0-rc1`, "VERSION=v2.0.0-rc1")

	for _, version := range []string{"1.2", "0.0.0", "01.2.3", "../1.2.3"} {
		wantText(t, c.with("VERSION="+version).run(t, 1, "scripts/version.sh"), "Terraform cannot use")
	}
}

func TestInstalledProviderIsFoundFromAnyFolder(t *testing.T) {
	t.Parallel()
	home, c := filepath.Join(t.TempDir(), "a home"), newCheckout(t)
	// Go keeps its caches under the real home.
	goEnv := strings.Split(c.run(t, 0, "go", "env", "GOCACHE", "GOMODCACHE"), "\n")
	c = c.with("HOME="+home, "GOCACHE="+goEnv[0], "GOMODCACHE="+goEnv[1])
	user := folder{t.TempDir(), []string{"HOME=" + home, "TF_CLI_CONFIG_FILE="}}
	user.write(t, "main.tf", readFile(t, "../../../examples/gitops/main.tf"))
	const advice = "delete the block"

	commit(t, c)
	for range 2 {
		if out := c.run(t, 0, "make", "install"); strings.Contains(out, advice) {
			t.Errorf("a build that replaced no other says:\n%s", out)
		}
	}
	wantText(t, user.run(t, 0, "terraform", "init", "-no-color"), "Installed terraform.local/local/marketplace v0.0.1")
	binary := filepath.Join(user.dir, ".terraform/providers/terraform.local/local/marketplace/0.0.1",
		runtime.GOOS+"_"+runtime.GOARCH, "terraform-provider-marketplace_v0.0.1")
	wantText(t, user.run(t, 0, binary), "0.0.1+g")

	// The command comes with it, and so does advice while the shell cannot find it.
	commands := filepath.Join(home, ".local", "bin")
	wantText(t, user.run(t, 0, filepath.Join(commands, "marketplace")), "0.0.1+g")
	wantText(t, c.run(t, 0, "make", "install"), `export PATH="`+commands)
	if out := c.with("PATH="+commands+string(os.PathListSeparator)+os.Getenv("PATH")).run(t, 0, "make", "install"); strings.Contains(out, "export PATH") {
		t.Errorf("with the command on the PATH, it says:\n%s", out)
	}

	// Another commit leaves the locked version alone.
	commit(t, c)
	c.run(t, 0, "make", "install")
	user.run(t, 0, "terraform", "init")

	// Another build of the locked version breaks the lock, and says how to mend it.
	wantText(t, c.run(t, 0, "make", "install", "VERSION=0.0.1"), advice)
	wantText(t, user.run(t, 1, "terraform", "init", "-no-color"), "checksums")
	user.write(t, ".terraform.lock.hcl", "")
	user.run(t, 0, "terraform", "init")
}
