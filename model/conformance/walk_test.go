package conformance_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/capture"
	"github.com/gmmcheck/gmmcheck/model/conformance"
)

var walks = flag.Int("walks", 16, "how many random walks to replay")

// linkOf names a link by the roles at its ends.
func linkOf(r capture.Record) string {
	from, _, _ := strings.Cut(r.From, "-")
	to, _, _ := strings.Cut(r.To, "-")
	return min(from, to) + " " + max(from, to)
}

// obscure hides each link with a chance of one in four, and cuts off up to half of the rest.
func obscure(records []capture.Record, random *rand.Rand) []capture.Record {
	hidden := map[string]bool{}
	records = slices.DeleteFunc(records, func(r capture.Record) bool {
		if _, ok := hidden[linkOf(r)]; !ok {
			hidden[linkOf(r)] = random.IntN(4) == 0
		}
		return hidden[linkOf(r)]
	})
	return records[random.IntN(len(records)/2+1):]
}

// A walk may itself meet a place where the text is silent. Only then may its replay.
func TestWalksOfTheModelConform(t *testing.T) {
	judged, scenarios := 0, model.Scenarios()
	for seed := range uint64(*walks) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := scenarios[random.IntN(len(scenarios))]
		require.NoError(t, s.Set("edition", s.Editions()[random.IntN(len(s.Editions()))]))
		for _, r := range model.Readings() {
			require.NoError(t, s.Read(r.Name, r.Options[random.IntN(len(r.Options))].Name))
		}
		system, err := s.System()
		require.NoError(t, err)
		walk := fsmtest.Walk(t, system, seed, 60)
		var file strings.Builder
		for _, r := range obscure(capture.Records(walk), random) {
			file.WriteString(r.String() + "\n")
		}
		result := judge(t, file.String())
		judged += result.Judged
		gap := slices.ContainsFunc(walk.Steps, func(s trace.Step) bool { return s.Gap })
		if result.Verdict == conformance.Deviates || result.Verdict == conformance.Silent && !gap {
			t.Errorf("%s %v, seed %d: %s\n%s", s.Name, s.Args(), seed, brief(result.Subscribers...), file.String())
		}
	}
	t.Log(judged, "messages judged")
	assert.Greater(t, judged, 3**walks)
}
