package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
)

var whole = flag.Bool("whole", false, "test the report and the diffs on every scenario, not on a few")

// orAll gives the scenarios, or none under -whole.
func orAll(scenarios string) string {
	if *whole {
		return ""
	}
	return scenarios
}

func titles(fs []findings.Finding) []string {
	return each(fs, func(f findings.Finding) string { return f.Title })
}

func fixes(f findings.Finding) []string {
	return each(f.Fixes, func(fix findings.Fix) string { return fix.Amendment })
}

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

// reproduce runs a finding's command, and gives the answer to what it asks.
func reproduce(t *testing.T, command string) answer {
	t.Helper()
	words := each(shellWord.FindAllString(command, -1), func(word string) string { return strings.Trim(word, "'") })
	require.Equal(t, "gmmcheck", words[0])
	all, code := asJSON[checkJSON](t, "", words[1:]...)
	assert.Equal(t, 1, code, command)
	answers := slices.DeleteFunc(all.Results[0].Properties, func(a answer) bool { return a.Witness && !strings.HasPrefix(a.Name, "row ") })
	require.Len(t, answers, 1, command)
	assert.Equal(t, fsm.Violated, answers[0].Verdict, command)
	return answers[0]
}

func TestReport(t *testing.T) {
	dir := t.TempDir()
	r, code := asJSON[findings.Report](t, "report "+orAll("rau-back-to-old-sgsn rau-back-before-accept timer-expiry-no-cancel gprs-only-accept super-charger"), "-o", dir)
	require.Zero(t, code)
	for _, name := range []string{"index.html", "findings.md", "findings.json"} {
		assert.FileExists(t, filepath.Join(dir, name))
	}
	assert.Equal(t, distinct(titles(r.Findings)), titles(r.Findings))

	t.Run("each command reproduces its finding", func(t *testing.T) {
		for _, f := range slices.Concat(r.Findings, r.Harmless) {
			if f.Kind == findings.Editorial {
				continue
			}
			assert.NotEmpty(t, f.Clauses, f.ID)
			if a := reproduce(t, f.Reproduce); f.Trace != nil {
				assert.Equal(t, f.Trace.Steps, a.Steps, f.ID)
			}
			for _, e := range f.Also {
				assert.Equal(t, e.Property, reproduce(t, e.Reproduce).Name)
			}
		}
	})

	t.Run("each known fault is a finding of its own", func(t *testing.T) {
		var found []int
		for _, want := range []struct {
			kind                    findings.Kind
			property, title, clause string
			fix, reading            string
		}{
			{findings.Ambiguity, "serving-has-context", "a deferred Cancel Location still applies", "03.60 6.9.1.2.2", "withdraw-cancel", "deferred-cancel"},
			{findings.Defect, "hlr-points-at-serving", "and back before", "03.60 6.9.1.2.2", "ordered-updates", ""},
			{findings.Ambiguity, "single-context", "Cancel Location is lost", "03.60 6.9.1.2.2", "", "expiry-without-cancel"},
			{findings.Ambiguity, "stays-attached", "SGSN Context Response is lost", "03.60 6.9.1.2.2", "", "expiry-without-cancel"},
			{findings.Defect, "has-subscription-data", "Roaming History List", "03.60 6.9.1.2.2", "heed-retained", ""},
			{findings.Defect, "cs-fallback", "resets the RAU attempt counter", "24.008 4.7.5.2.3.2", "cr1253", ""},
			{findings.Defect, "accepted-for-gprs", "another cause", "24.008 4.7.5.2.3.2", "cr2254", ""},
			{findings.Defect, "retry-from-mm-idle", "GPRS only", "24.008 4.7.5.2.3.2", "cr2277", ""},
		} {
			i := slices.IndexFunc(r.Findings, func(f findings.Finding) bool {
				return f.Kind == want.kind && slices.Contains(f.Properties, want.property) && strings.Contains(f.Title, want.title)
			})
			if !assert.GreaterOrEqual(t, i, 0, "%v is not among:\n%s", want, strings.Join(titles(r.Findings), "\n")) {
				continue
			}
			f := r.Findings[i]
			assert.NotContains(t, found, i, f.ID)
			found = append(found, i)
			assert.Equal(t, want.clause, f.Clauses[0], f.ID)
			if want.fix != "" {
				assert.Contains(t, fixes(f), want.fix, f.ID)
			}
			if want.reading != "" {
				assert.Equal(t, want.reading, f.Deciding[0].Reading, f.ID)
			}
		}
		assert.Less(t, found[0], 3, "the update back to the old SGSN is near the top")
	})
}

func TestEachCorrectionFixesItsFaultAndNoOther(t *testing.T) {
	faults := map[string]string{"cr1253": "cs-fallback", "cr2254": "accepted-for-gprs", "cr2277": "retry-from-mm-idle"}
	// A repeated attach with another cause also breaks cs-fallback, but under one reading only: that fault is cr2254's.
	property := func(f findings.Finding) string {
		if f.Kind != findings.Defect {
			return ""
		}
		return f.Property
	}
	for name := range faults {
		t.Run(name, func(t *testing.T) {
			d, code := asJSON[findings.Diff](t, "diff --amend "+name+" "+orAll("gprs-only-accept"))
			assert.Zero(t, code)
			assert.Empty(t, titles(d.Introduced))
			assert.NotEmpty(t, d.Rows)
			for other, fault := range faults {
				assert.Equal(t, other == name, slices.Contains(each(d.Fixed, property), fault), "fixed: %s", fault)
				assert.Equal(t, other != name, slices.Contains(each(d.Left, property), fault), "left: %s", fault)
			}
		})
	}
}

func TestOrderedUpdatesFixesBothRaces(t *testing.T) {
	d, code := asJSON[findings.Diff](t, "diff --amend ordered-updates "+orAll("rau-back-to-old-sgsn rau-back-before-accept"))
	assert.Zero(t, code)
	assert.Empty(t, titles(d.Introduced))
	assert.Subset(t, each(d.Fixed, func(f findings.Finding) string { return f.Scenario }), []string{"rau-back-to-old-sgsn", "rau-back-before-accept"})
}

func TestTheSameBytesOnAnyWorkersAndFromShards(t *testing.T) {
	t.Chdir(t.TempDir())
	const scenarios = " attach inter-sgsn-rau"
	must := func(line string) string {
		got := gmmcheck(t, strings.Fields(line)...)
		require.LessOrEqual(t, got.code, 1, got.err)
		return got.out
	}
	written := func(flags string) []string {
		texts := []string{must("report" + scenarios + flags)}
		for _, name := range []string{"index.html", "findings.md", "findings.json"} {
			data, err := os.ReadFile(filepath.Join("report", name))
			require.NoError(t, err)
			texts = append(texts, string(data))
		}
		require.NoError(t, os.RemoveAll("report"))
		return texts
	}
	want, verdicts := written(" --workers 1"), must("check rau-to-third-sgsn --workers 1")
	require.Contains(t, want[0], "has-subscription-data")
	for _, workers := range []string{"2", "8"} {
		assert.True(t, slices.Equal(want, written(" --workers "+workers)), "%s workers", workers)
		assert.Equal(t, verdicts, must("check rau-to-third-sgsn --workers "+workers))
	}

	must("report -o shards --shard 2/2" + scenarios)
	assert.Contains(t, gmmcheck(t, strings.Fields("report --merge shards"+scenarios)...).err, "shard 1/2 is missing")
	must("report -o shards --shard 1/2" + scenarios)
	assert.Contains(t, gmmcheck(t, strings.Fields("report --merge shards attach")...).err, "other scenarios")
	assert.True(t, slices.Equal(want, written(" --merge shards")), "merged")
}
