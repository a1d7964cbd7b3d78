package findings_test

import (
	"fmt"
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

// TestTheManualsAmendment runs the example of docs/amendments.md in a module outside the checkout.
func TestTheManualsAmendment(t *testing.T) {
	const module = "github.com/gmmcheck/gmmcheck"
	root, dir := need.Root(t), t.TempDir()
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(root, name))
		require.NoError(t, err)
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```.*?```text\n(.*?)```").FindStringSubmatch(read("docs/amendments.md"))
	require.NotNil(t, blocks)
	// Our own requirements and sums stand in for go mod tidy, which would need the network.
	for name, text := range map[string]string{"cr_test.go": blocks[1], "go.sum": read("go.sum"),
		"go.mod": strings.Replace(read("go.mod"), module, "example.com/cr", 1) + fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root)} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	cmd := exec.CommandContext(t.Context(), "go", "test", "-v", "-vet=off")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=")
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, string(out))
	flat := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	assert.Contains(t, flat(string(out)), flat(blocks[2]))
}
