package scenariofile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sample = "Move_When: &w any-time\nroute:\n\t– A\n\t– *w\nreadings: {a: “b”}\nmoves:2\n"

func TestEntriesKeepTheirLines(t *testing.T) {
	entries, err := Read("in", strings.NewReader(sample))
	require.NoError(t, err)
	assert.Equal(t, []Entry{
		{Line: 1, Key: "move-when", Words: []Word{{1, "any-time"}}},
		{Line: 2, Key: "route", Words: []Word{{3, "A"}, {4, "any-time"}}},
		{Line: 5, Key: "readings", Entries: []Entry{{Line: 5, Key: "a", Words: []Word{{5, "b"}}}}},
		{Line: 6, Key: "moves", Words: []Word{{6, "2"}}},
	}, entries)
}

var bad = []struct{ input, want string }{
	{"moves: 1\nMOVES: 2", `in:2: "moves" is given twice, first on line 1`},
	{"just words", "in:1: expected lines of KEY: VALUE"},
	{"a: 1\nb: c: d", "in:2: bad YAML: mapping values are not allowed"},
	{"a: 1\n---\nb: 2", "in:2: a second YAML document"},
	{"a: [[b]]", "in:1: expected a single value"},
	{"a: &a [x, x]\nb: [*a, *a]", "in:2: an alias may stand only for a single value"},
	{"a: &a {b: *a}", "in:1: an alias may stand only for a single value"},
	{strings.Repeat("{a: ", 9) + strings.Repeat("}", 9), "in:1: nested deeper than the limit of 8 levels"},
	{"a: " + strings.Repeat("[", 20_000), "nested deeper than the limit of 8 levels"},
}

func TestBadFiles(t *testing.T) {
	for _, c := range bad {
		_, err := Read("in", strings.NewReader(c.input))
		assert.ErrorContains(t, err, c.want)
	}
	_, err := Read("in", strings.NewReader(strings.Repeat("# comment\n", 30_000)))
	assert.EqualError(t, err, "in: the file is larger than the limit of 256 KiB")
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	for _, c := range bad[:len(bad)-1] {
		f.Add(c.input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		entries, err := Read("in", strings.NewReader(input))
		if err != nil {
			require.Regexp(t, `^in:(\d+:)? `, err.Error())
		}
		for _, e := range entries {
			require.Positive(t, e.Line)
		}
	})
}
