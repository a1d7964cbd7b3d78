package properties_test

import (
	"flag"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/transcript"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/properties"
)

var rewrite = flag.Bool("rewrite", false, "write what the tables do into the transcripts")

func TestTranscripts(t *testing.T) {
	for _, path := range transcriptFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			transcript.Require(t, path, openWords, *rewrite)
		})
	}
}

func transcriptFiles(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/transcripts/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

// openWords returns the system for a scenario's name followed by settings, readings and amendments.
func openWords(words []string) (fsm.System, error) {
	s, err := model.Lookup(words[0])
	for _, word := range words[1:] {
		key, value, paired := strings.Cut(word, "=")
		switch {
		case err != nil:
		case !paired:
			err = s.Amend(word)
		case slices.ContainsFunc(model.Readings(), func(r fsm.Reading) bool { return r.Name == key }):
			err = s.Read(key, value)
		default:
			err = s.Set(key, value)
		}
	}
	if err != nil {
		return fsm.System{}, err
	}
	return properties.System(s)
}

func mustOpen(t *testing.T, words string) fsm.System {
	t.Helper()
	s, err := openWords(strings.Fields(words))
	require.NoError(t, err)
	return s
}
