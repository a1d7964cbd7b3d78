package fsmtest_test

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
)

const module = "github.com/gmmcheck/gmmcheck"

// savedBlock matches a block of Go in the manual, with the file name that the prose before it gives.
var savedBlock = regexp.MustCompile("(?s)as `(\\w+\\.go)`.*?```go\n(.*?)```")

// TestTheManualServesAnotherModule builds a module outside the checkout from nothing but the code in docs/.
func TestTheManualServesAnotherModule(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(root, name))
		require.NoError(t, err)
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	// Our own requirements and sums stand in for go mod tidy, which would need the network.
	files := map[string]string{"go.sum": read("go.sum"), "go.mod": strings.Replace(read("go.mod"), module, "example.com/lease", 1) +
		fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root)}
	manual := read("docs/tables.md") + read("docs/testing.md")
	for _, m := range savedBlock.FindAllStringSubmatch(manual, -1) {
		files[m[1]] = m[2]
	}
	dir := t.TempDir()
	goTest := func() string {
		for name, text := range files {
			require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		}
		cmd := exec.CommandContext(t.Context(), "go", "test", "-v", "-vet=off")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=")
		out, err := cmd.CombinedOutput()
		require.ErrorAs(t, err, new(*exec.ExitError), "TestModem must fail:\n%s", out)
		return string(out)
	}
	printsAsPromised := func(out, node string) {
		promised := regexp.MustCompile("(?s)" + node + " departs[^`]*").FindString(manual)
		require.NotEmpty(t, promised)
		assert.Contains(t, strings.Join(strings.Fields(out), " "), strings.Join(strings.Fields(promised), " "))
	}

	out := goTest()
	for _, test := range []string{"TestLease", "TestReport", "TestDevice"} {
		require.Contains(t, out, "--- PASS: "+test)
	}
	printsAsPromised(out, "MS")
	assert.FileExists(t, filepath.Join(dir, "report", "client.svg"))
	page, err := os.ReadFile(filepath.Join(dir, "report", "index.html"))
	require.NoError(t, err)
	assert.Contains(t, string(page), "The server holds a lease that nobody has")

	files["report_test.go"] = "package lease" // spares the second run Graphviz
	files["client_test.go"] = strings.Replace(files["client_test.go"], "d.asked < 3", "d.asked < 2", 1)
	printsAsPromised(goTest(), "Client")
}
