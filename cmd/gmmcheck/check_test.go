package main

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
)

var update = flag.Bool("update", false, "rewrite the files in testdata")

// asJSON runs a command line, given with spaces between its words, and decodes what it prints.
func asJSON[T any](t *testing.T, line string, more ...string) (v T, code int) {
	t.Helper()
	got := gmmcheck(t, append(append(strings.Fields(line), more...), "--json")...)
	require.NoError(t, json.Unmarshal([]byte(got.out), &v), got.err)
	return v, got.code
}

func checked(t *testing.T, line string) (r checkResult, verdicts map[string]fsm.Verdict) {
	t.Helper()
	all, _ := asJSON[checkJSON](t, "check "+line)
	require.Len(t, all.Results, 1)
	verdicts = map[string]fsm.Verdict{}
	for _, a := range all.Results[0].Properties {
		verdicts[a.Name] = a.Verdict
	}
	return all.Results[0], verdicts
}

// The expectations come from a Promela model that was written apart from this one.
func TestVerdictsOfAnIndependentModel(t *testing.T) {
	const back, lossy = "--set moves=2 --set route=A,B,A ", "--set losses=1 --reading expiry-without-cancel="
	agreement := []string{"serving-has-context", "hlr-points-at-serving", "ggsn-points-at-serving", "single-context"}
	for flags, failing := range map[string][]string{
		"": nil,
		"--set step-2-timer=racing --reading expiry-without-cancel=keep":      nil,
		"--set step-2-timer=racing --reading expiry-without-cancel=delete":    nil,
		back + "--set move-when=accepted --reading deferred-cancel=stands":    {"serving-has-context"},
		back + "--set move-when=accepted --reading deferred-cancel=withdrawn": nil,
		back + "--set move-when=any-time":                                     agreement,
		back + "--set move-when=any-time --reading deferred-cancel=withdrawn": agreement,
		back + "--set move-when=any-time --amend ordered-updates":             nil,
		lossy + "keep":   {"single-context"},
		lossy + "delete": nil,
	} {
		t.Run(flags, func(t *testing.T) {
			r, verdicts := checked(t, "inter-sgsn-rau "+flags)
			require.True(t, r.Complete)
			var got []string
			for _, name := range agreement {
				if verdicts[name] != fsm.Holds {
					assert.Equal(t, fsm.Violated, verdicts[name], name)
					got = append(got, name)
				}
			}
			assert.Equal(t, failing, got)
		})
	}
	got := gmmcheck(t, strings.Fields("check inter-sgsn-rau --property stays-attached "+lossy+"delete")...)
	assert.Equal(t, 1, got.code)
	assert.Regexp(t, `SGSN Context Response.* lost`, got.out)
}

func TestACounterexampleAsItIsPrinted(t *testing.T) {
	got := gmmcheck(t, "check", "rau-back-to-old-sgsn")
	assert.Equal(t, 1, got.code)
	path := filepath.Join("testdata", "rau-back-to-old-sgsn.txt")
	if *update {
		require.NoError(t, os.MkdirAll("testdata", 0o750))
		require.NoError(t, os.WriteFile(path, []byte(got.out), 0o600))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, strings.ReplaceAll(string(want), "\r\n", "\n"), got.out, "rewrite it with -update")
	assert.Empty(t, got.err, "progress is for a terminal only")
	assert.NotContains(t, got.out, "SGSN-C", "it plays no part")

	assert.Greater(t, len(gmmcheck(t, "check", "rau-back-to-old-sgsn", "--full").out), len(got.out))
	assert.NotContains(t, gmmcheck(t, "check", "rau-back-to-old-sgsn", "--brief").out, "Counterexample")
}

func TestExitCodes(t *testing.T) {
	for line, want := range map[string]int{
		"check inter-sgsn-rau":                                       0,
		"check inter-sgsn-rau rau-back-to-old-sgsn":                  1,
		"check rau-back-to-old-sgsn --property single-context":       0,
		"check inter-sgsn-rau --set moves=0":                         1,
		"check inter-sgsn-rau --row context-handed-over":             0,
		"check inter-sgsn-rau --row timer-without-cancel":            1,
		"check inter-sgsn-rau --max-states 5":                        3,
		"check inter-sgsn-rau --timeout 1ns":                         3,
		"diff inter-sgsn-rau --amend cr1253 --max-states 5":          3,
		"check inter-sgsn-rau --overlap ggsn/ACTIVE/Cancel_Location": 0,
	} {
		args := each(strings.Fields(line), func(word string) string { return strings.ReplaceAll(word, "_", " ") })
		got := gmmcheck(t, args...)
		assert.Equal(t, want, got.code, "%s: %s", line, got.err)
	}
}

func TestALimitGivesUnknownAndAdvice(t *testing.T) {
	r, verdicts := checked(t, "rau-to-third-sgsn --max-states 100")
	assert.False(t, r.Complete)
	assert.Contains(t, r.Reason, "limit")
	assert.Contains(t, strings.Join(r.Advice, " "), "The bounds are")
	assert.Equal(t, fsm.Undecided, verdicts["single-context"])
}

func TestReductionsChangeNoVerdict(t *testing.T) {
	const line = "inter-sgsn-rau --set sgsns=3 --set moves=2 --set move-when=accepted"
	_, reduced := checked(t, line)
	_, whole := checked(t, line+" --no-reduce")
	assert.Equal(t, whole, reduced)
}

func TestBadInputIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("taken", []byte("{}"), 0o600))
	for line, want := range map[string]string{
		"chek":                                  `did you mean "check"?`,
		"check inter-sgsn-ru":                   `did you mean "inter-sgsn-rau"?`,
		"check absent.yaml":                     "absent.yaml",
		"check attach --set moves":              "KEY=VALUE",
		"check attach --set move=1":             `did you mean "moves"?`,
		"check attach --set moves=-1":           "must be a number",
		"check attach --set emsi=yes":           "needs edition=umts",
		"check --reading deferred-cancel=stand": `did you mean "stands"?`,
		"check attach --amend cr1235":           `did you mean "cr1253"?`,
		"check attach --amend always-associate": "always-associate",
		"check attach --property single-contxt": `did you mean "single-context"?`,
		"check attach --property cs-fallback":   "does not apply to attach",
		"check attach --row timer-remove":       `did you mean "timer-removes"?`,
		"check attach --gap sgsn":               "TABLE/STATE/EVENT",
		"check attach --gap ggsn/ACTIV/x":       `did you mean "ACTIVE"?`,
		"check attach --workers=-1":             "--workers",
		"check attach --max-memory lots":        "--max-memory",
		"list scenario":                         `did you mean "scenarios"?`,
		"diff attach":                           "needs --amend",
		"diff attach --amend always-associate":  "always-associate",
		"report attach -o taken":                "not a directory",
		"report attach --shard 3/2":             "I/N",
		"report attach --merge taken":           "taken: cannot be read as a shard",
		"report attach --merge .":               "holds no file",
	} {
		got := gmmcheck(t, strings.Fields(line)...)
		assert.Equal(t, 2, got.code, line)
		assert.Contains(t, got.err, want, line)
		assert.Empty(t, got.out, line)
	}
	assert.NoDirExists(t, "report")
}

func TestWithNoArgumentAnEditionPicksItsScenarios(t *testing.T) {
	all, code := asJSON[checkJSON](t, "check --set edition=super-charger --max-states 1")
	assert.Equal(t, 3, code)
	names := each(all.Results, func(r checkResult) string { return r.Scenario })
	assert.Equal(t, distinct(names), names)
	assert.Subset(t, names, []string{"inter-sgsn-rau", "super-charger"})
	assert.NotContains(t, names, "umts-rau")
}

func TestList(t *testing.T) {
	all, _ := asJSON[listJSON](t, "list")
	text := gmmcheck(t, "list").out
	for name, entries := range map[string][]entry{"lifecycle": all.Scenarios, "gmm": all.Tables, "stays-attached": all.Properties,
		"move-when": all.Settings, "deferred-cancel": all.Readings, "cr2277": all.Amendments} {
		assert.Contains(t, each(entries, func(e entry) string { return e.Name }), name)
		assert.Contains(t, text, "\n  "+name+" ")
	}
	assert.NotContains(t, gmmcheck(t, "list", "readings").out, "lifecycle")
}

func TestEachCommandsHelpHasAnExample(t *testing.T) {
	for _, command := range []string{"check", "report", "diff", "list"} {
		got := gmmcheck(t, command, "--help")
		assert.Zero(t, got.code)
		assert.Contains(t, got.out, "    gmmcheck "+command)
	}
}
