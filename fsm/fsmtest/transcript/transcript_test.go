package transcript_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/transcript"
	"github.com/gmmcheck/gmmcheck/fsm/internal/login"
)

const sample = "testdata/login.txt"

func open([]string) (fsm.System, error) { return login.System(9, 0), nil }

// spy is a test that notes how it failed.
type spy struct {
	*testing.T
	failure string
}

func (s *spy) Errorf(format string, args ...any) { s.failure += fmt.Sprintf(format, args...) }
func (*spy) FailNow()                            {}

// play returns what Require says of a script, and the file as it leaves it.
func play(t *testing.T, script string, rewrite bool) (failure, file string) {
	t.Helper()
	path, s := filepath.Join(t.TempDir(), "x.txt"), &spy{T: t}
	require.NoError(t, os.WriteFile(path, []byte(script), 0o600))
	transcript.Require(s, path, open, rewrite)
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return s.failure, string(data)
}

func TestEveryCommand(t *testing.T) { transcript.Require(t, sample, open, false) }

func TestOnlyRewriteChangesTheFile(t *testing.T) {
	want, err := os.ReadFile(sample)
	require.NoError(t, err)
	bare := regexp.MustCompile(`(?m)^ .*\n`).ReplaceAllString(string(want), "")

	failure, file := play(t, bare, false)
	assert.Contains(t, failure, "x.txt:4: the file has\nlose Request")
	assert.Equal(t, bare, file)

	failure, file = play(t, bare, true)
	assert.Empty(t, failure)
	assert.Equal(t, string(want), file)
}

func TestABadScriptIsRefusedAndKept(t *testing.T) {
	for script, want := range map[string]string{
		"":                                  "no scenario command",
		"run\n":                             "x.txt:1: the first command must be",
		"scenario x\n\ntaek press\n":        `x.txt:3: unknown command "taek"; did you mean "take"?`,
		"scenario x\ntake ask\n":            "cannot be taken now; these can: press, switch",
		"scenario x\nprefer entr\n":         `did you mean "enter"`,
		"scenario x\nlose Grant\n":          "no Grant is sent",
		"scenario x\nlose\n":                "needs the name of a message",
		"scenario x\nexpire Client retry\n": "retry is not running at Client",
		"scenario x\nexpire Clint retry\n":  `did you mean "Client"`,
		"scenario x\nset Client retries=7":  `unknown retries "7"`,
		"scenario x\nhold A -> B\n":         "unknown link",
		"scenario x\nrepeat many run\n":     "repeat needs a number",
		"scenario x\nsend Client -> Server: Request (who=me)\n": `unknown field "who"`,
		"scenario x\nrepeat 9 repeat 999 signal Client press\n": "does not settle",
	} {
		failure, file := play(t, script, true)
		assert.Contains(t, failure, want)
		assert.Equal(t, script, file)
	}
}
