package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
)

// manualPages gives the text of the README and of each page of docs/, by path.
func manualPages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(need.Root(t), "docs", "*.md"))
	require.NoError(t, err)
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(need.Root(t), "README.md")) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		pages[path] = string(text)
	}
	return pages
}

var shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```")

// Each line of an sh block is run here, in a folder that links to the checkout's. A line that
// starts with "go" would run these tests again or take long, so a script in .ci must hold it.
func TestTheManualsCommandsRun(t *testing.T) {
	bash, root, bin := need.Tool(t, "bash"), need.Root(t), t.TempDir()
	out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin+string(filepath.Separator), ".").CombinedOutput()
	require.NoError(t, err, "%s", out)
	var scripts string
	for _, name := range []string{"run", "install"} {
		text, err := os.ReadFile(filepath.Join(root, ".ci", name))
		require.NoError(t, err)
		scripts += string(text)
	}
	ran := 0
	for path, text := range manualPages(t) {
		dir := t.TempDir()
		for _, top := range []string{"fsm", "model", "properties", "docs"} {
			require.NoError(t, os.Symlink(filepath.Join(root, top), filepath.Join(dir, top)))
		}
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			for line := range strings.Lines(block[1]) {
				if line = strings.TrimSpace(line); strings.HasPrefix(line, "go ") {
					assert.True(t, strings.Contains(scripts, line), "%s: no script in .ci runs %q", path, line)
					continue
				}
				command := exec.CommandContext(t.Context(), bash, "-o", "pipefail", "-c", line)
				command.Dir, command.Env = dir, append(os.Environ(), "PATH="+bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
				out, err := command.CombinedOutput()
				if failure := (*exec.ExitError)(nil); !errors.As(err, &failure) || failure.ExitCode() != int(exitViolation) {
					assert.NoError(t, err, "%s: %s\n%s", path, line, out)
				}
				ran++
			}
		}
	}
	assert.Positive(t, ran)
}

var localLink = regexp.MustCompile(`(?:\]\(|src=")([\w./-]+)[#)"]`)

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manualPages(t)
	readme := pages[filepath.Join(need.Root(t), "README.md")]
	for path, text := range pages {
		for _, link := range localLink.FindAllStringSubmatch(text, -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(path), link[1]))
			assert.NoError(t, err, path)
		}
		if name := filepath.Base(path); name != "README.md" {
			assert.True(t, strings.Contains(readme, "(docs/"+name+")"), "the README does not list %s", name)
		}
	}
}
