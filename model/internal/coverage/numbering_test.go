package coverage

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	headingLine = regexp.MustCompile(`^ ?(\d+(?:\.\d+)+[a-z]?)(?:\t|$)`)
	stepLine    = regexp.MustCompile(`^\s*\(?(\d+a?|C\d|[a-z](?:\.\d)?)\)(?:\s|$)`)
	// stateLine is a state of MM, which 4.1.2 numbers in its own way.
	stateLine = regexp.MustCompile(`^(\d+(?:\.\d+)?)\.?\s[A-Z]{2}`)
)

// numbering reads the clauses, steps and cases of the files that match a pattern. The first file starts at from.
func numbering(t *testing.T, pattern string, from place) []place {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(need.Shared(t, "spec"), pattern))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var places []place
	clause, number := from.clause, from.step
	for _, path := range paths {
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		for line := range strings.Lines(string(content)) {
			line = strings.TrimRight(line, " \r\n")
			if m := headingLine.FindStringSubmatch(line); m != nil {
				clause, number = m[1], ""
				places = append(places, place{clause, ""})
			} else if m := stateLine.FindStringSubmatch(line); m != nil && strings.HasPrefix(clause, "4.1.2.") {
				places = append(places, place{clause, m[1]})
			} else if m := stepLine.FindStringSubmatch(line); m != nil && m[1][0] >= 'a' {
				places = append(places, place{clause, number + m[1]})
			} else if m != nil {
				number = m[1]
				places = append(places, place{clause, number})
			}
		}
	}
	return places
}

func (t text) numbered() []place {
	var places []place
	for _, i := range t.items {
		if i.step != spec.Closing && !i.unnumbered {
			places = append(places, i.place)
		}
	}
	return places
}

func TestTheListHasTheNumberingOfStage2(t *testing.T) {
	assert.Equal(t, numbering(t, "03.60-attach-and-rau.txt", place{}), gsmText().numbered())
	assert.Equal(t, numbering(t, "03.60-super-charger.txt", place{}), superChargerText().numbered())
	assert.Equal(t, numbering(t, "23.060-*.txt", place{"6.5.1", "7"}), umtsText().numbered())
}

func TestTheListHasTheNumberingOfLayer3(t *testing.T) {
	listed := layer3Text().numbered()
	whole := slices.DeleteFunc(numbering(t, "24.008-v5.7.0/*.txt", place{}), func(p place) bool {
		return p.clause == "4.7" || isSupporting(fsm.Citation{Document: spec.Layer3, Clause: p.clause})
	})
	for _, p := range numbering(t, "24.008-gprs-only-accept.txt", place{}) {
		// The table of the message's fields refers to clause 10 in lines that look like headings.
		if !strings.HasPrefix(p.clause, "10.") && !slices.Contains(whole, p) {
			whole = append(whole, p)
		}
	}
	assert.Equal(t, whole, listed)
}

func TestCitationsOfSupportingClausesExist(t *testing.T) {
	known := map[fsm.Document][]place{
		// The list of causes is not among the texts.
		spec.Layer3: append(numbering(t, "24.008-v5.7.0/*.txt", place{}), at("10.5.5.14")),
		spec.GTP:    numbering(t, "29.060-v19.0.0/*.txt", place{}),
	}
	for _, r := range allRows(t) {
		for _, c := range r.Spec.Citations {
			if isSupporting(c) && !slices.Contains(known[c.Document], place{c.Clause, c.Step}) {
				t.Errorf("row %s cites %s, which the text does not have", r.ID, c)
			}
		}
	}
}
