package findings_test

import (
	"context"
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

func survey(t *testing.T, o findings.Options, subjects ...findings.Subject) *findings.Report {
	t.Helper()
	r, err := findings.Survey(t.Context(), subjects, o)
	require.NoError(t, err)
	return r
}

func ids(fs []findings.Finding) []string {
	var out []string
	for _, f := range fs {
		out = append(out, f.ID)
	}
	return out
}

func only(t *testing.T, r *findings.Report) findings.Finding {
	t.Helper()
	require.Len(t, ids(r.Findings), 1)
	return r.Findings[0]
}

func TestDefect(t *testing.T) {
	r := survey(t, findings.Options{}, lease("plain"))
	f := only(t, r)
	assert.Equal(t, "defect-backed-race-ask", f.ID)
	assert.Equal(t, findings.Defect, f.Kind)
	assert.Equal(t, "high", f.Severity)
	assert.Contains(t, f.Title, "The server forgets a lease when the user wants the lease")
	assert.Equal(t, findings.Race, f.Trigger)
	assert.Equal(t, "RFC 3", f.Clauses[0])
	assert.Equal(t, []string{"Nothing is sent."}, f.Assumptions)
	assert.Equal(t, []string{"uses=2"}, f.Bounds)
	assert.Equal(t, "tool check plain --property backed", f.Reproduce)
	assert.True(t, r.Complete)
	assert.Equal(t, []string{"backed"}, r.Checked[0].Violated)
	assert.Equal(t, []string{"reclaimed", "no-deadlock"}, r.Checked[0].Holds)
}

func TestAnAmendmentThatAvoidsTheSituationIsNoFix(t *testing.T) {
	f := only(t, survey(t, findings.Options{}, lease("plain")))
	assert.Equal(t, []findings.Fix{{Amendment: "stop-grace", Text: stopGrace.Text}}, f.Fixes)
}

func TestStepsThatPlayNoPartAreSetAside(t *testing.T) {
	f := only(t, survey(t, findings.Options{}, lease("plain")))
	require.Len(t, f.Aside, 2)
	for _, e := range f.Trace.Events() {
		assert.Equal(t, e[0].Event == "Note", slices.Contains(f.Aside, e[0].Number), e.Headline())
	}
	assert.Len(t, f.Cut().Events(), f.Trace.Len()-2)
}

func TestAMessageThatADecidingNodeIgnoresIsTold(t *testing.T) {
	revoke, order := fsm.NewMessage("Revoke"), fsm.NewSignal("order")
	agreed := fsm.Property{Name: "agreed", Kind: fsm.AtRest, Holds: fsm.Any(fsm.Not(backed.When), backed.Holds)}
	unlogged := serverTable.Rows[0]
	unlogged.Do = grant.Send(client)
	f := only(t, survey(t, findings.Options{}, lease("plain", amended(change("revoking", fsm.Restrict(uses.Below(1), "wants"), fsm.Remove("is-done"), fsm.Replace(unlogged),
		fsm.Add(userTable, fsm.Row{ID: "orders", May: true, If: fsm.All(holding.Active().At(client), leased.Active().At(server)),
			Do: order.Raise().At(server), Text: "the operator steps in", Spec: fsm.Assume("Operators do.")}),
		fsm.Add(serverTable, fsm.Row{ID: "revoke", From: leased, On: order, Do: revoke.Send(client), To: free, Text: "revokes the lease", Spec: rfc.Clause("6")}),
		fsm.Add(clientTable, fsm.Row{ID: "ignore", On: revoke, Text: "carries on", Spec: rfc.Clause("7")}))),
		func(s *fsm.System) { s.Properties = []fsm.Property{agreed} })))
	assert.True(t, slices.ContainsFunc(f.Cut().Events(), func(e trace.Event) bool { return e[0].Row == "ignore" }))
	assert.Contains(t, f.Text, "Client carries on (RFC 7)")
	assert.Contains(t, f.Clauses, "RFC 7")
}

func TestHealing(t *testing.T) {
	onRenewal := func(effect fsm.Effect, to fsm.State) fsm.Amendment {
		return change("renewal", fsm.Extend(renewal.Start(), "hold"),
			fsm.Add(clientTable, fsm.Row{ID: "renew", From: holding, On: renewal, Do: effect, To: to, Spec: rfc.Clause("5")}))
	}
	perhaps := change("perhaps", append(renew.Changes, fsm.Add(clientTable, fsm.Row{ID: "forget", May: true, From: holding, On: renewal, Spec: rfc.Clause("5")}))...)
	for name, c := range map[string]struct {
		with []fsm.Amendment
		want findings.Recovery
	}{
		"no timer":                      {nil, findings.Stays},
		"a renewal":                     {[]fsm.Amendment{renew}, findings.Heals},
		"a renewal that may be skipped": {[]fsm.Amendment{perhaps}, findings.MayHeal},
		"giving up is not healing":      {[]fsm.Amendment{onRenewal(fsm.Do(), idle)}, findings.Stays},
	} {
		t.Run(name, func(t *testing.T) {
			f := only(t, survey(t, findings.Options{}, lease("plain", amended(c.with...))))
			assert.Equal(t, c.want, f.Recovery, f.Aftermath)
		})
	}
}

func TestAmbiguity(t *testing.T) {
	r := survey(t, findings.Options{}, lease("plain", reading(sheddingReading, graceReading)))
	f := only(t, r)
	assert.Equal(t, "ambiguity-grace-runs-backed", f.ID)
	assert.Equal(t, []findings.Decision{{Reading: "grace", Question: graceReading.Question,
		Options: []findings.Option{{Name: "runs"}, {Name: "stops", Safe: true}}}}, f.Deciding)
	assert.Equal(t, 2, r.Checked[0].Searches, "a reading that is never consulted is not swept")
	assert.Equal(t, []string{"grace"}, r.Checked[0].Swept)
}

func TestAnUnsafeOptionIsSpeltInTheCommand(t *testing.T) {
	reversed := graceReading
	reversed.Options = []fsm.Amendment{graceReading.Options[1], {Name: "it's running"}}
	f := only(t, survey(t, findings.Options{}, lease("plain", reading(reversed))))
	assert.Equal(t, `tool check plain --reading 'grace=it'\''s running' --property backed`, f.Reproduce)
}

func TestAChosenReadingIsNotSwept(t *testing.T) {
	r := survey(t, findings.Options{}, lease("plain", reading(graceReading), func(s *fsm.System) { s.Choices = map[string]string{"grace": "stops"} }))
	assert.Empty(t, r.Findings)
	assert.Equal(t, []string{"grace=stops"}, r.Checked[0].Readings)
}

func TestAnEmptyPassIsNotSafe(t *testing.T) {
	rare := fsm.Reading{Name: "use", Options: []fsm.Amendment{{Name: "often"}, onlyOnce}}
	r := survey(t, findings.Options{}, lease("plain", reading(rare)))
	assert.Equal(t, findings.Defect, only(t, r).Kind)
	assert.Contains(t, r.Caveats[0], "held-twice is not reached under use=only-once")

	r = survey(t, findings.Options{}, lease("plain", amended(onlyOnce)))
	assert.Empty(t, r.Findings, "a missed witness is no fault of the protocol")
	assert.Empty(t, r.Checked[0].Holds)
	assert.Contains(t, r.Caveats[0], "held-twice is never reached")
}

func TestNodesThatReadTheTextDifferently(t *testing.T) {
	// Either side may be the one that ends the grace time, as long as they agree on which.
	resume := fsm.NewMessage("Resume")
	who := fsm.Reading{Name: "who", Options: []fsm.Amendment{
		change("server", stopGrace.Changes...),
		change("client", fsm.Extend(resume.Send(server), "ask"),
			fsm.Add(serverTable, fsm.Row{ID: "resume", On: resume, Do: grace.Stop(), Spec: rfc.Clause("3")})),
	}}
	f := only(t, survey(t, findings.Options{}, lease("plain", reading(who))))
	assert.Equal(t, "ambiguity-who-mixed", f.ID)
	assert.Equal(t, "Server takes client and the other nodes take server", f.Deciding[0].Mixed)
	assert.Equal(t, "tool check plain --reading who@Server=client --property backed", f.Reproduce)
}

func TestPartialSweepSaysSo(t *testing.T) {
	logging := func(name, row string) fsm.Reading {
		return fsm.Reading{Name: name, Options: []fsm.Amendment{{Name: "silent"}, change("logged", fsm.Extend(note.Send(log), row))}}
	}
	s := lease("plain", reading(logging("releasing", "released"), logging("freeing", "free")))
	r := survey(t, findings.Options{SweepStates: 1}, s)
	assert.Equal(t, 3, r.Checked[0].Searches, "each single change is searched whatever the budget")
	assert.True(t, r.Checked[0].Partial)
	assert.Contains(t, r.Caveats[0], "partial")
	assert.NotContains(t, only(t, r).Text, "every reading")

	r = survey(t, findings.Options{SweepStates: 1_000_000}, s)
	assert.False(t, r.Checked[0].Partial)
	assert.Contains(t, only(t, r).Text, "every reading")
}

func TestMergingAndRanking(t *testing.T) {
	second := func(s *fsm.System) { s.Edition.Name = "second" }
	r := survey(t, findings.Options{}, lease("lossy", lossy), lease("plain"), lease("plain", second))
	assert.Equal(t, []string{"defect-backed-race-ask", "defect-lost-request", "defect-lost-release"}, ids(r.Findings)[:3])
	assert.Equal(t, []string{"first", "second"}, r.Findings[0].Editions)
	assert.ElementsMatch(t, []string{"plain", "lossy"}, r.Findings[0].Scenarios)
	assert.Equal(t, "A machine waits for ever when Request is lost", r.Findings[1].Title)
	assert.Equal(t, findings.LostMessage, r.Findings[1].Trigger)
}

func TestGapsRankByWhatDiscardingLeadsTo(t *testing.T) {
	r := survey(t, findings.Options{}, lease("plain", amended(change("busy", fsm.Restrict(fsm.Not(grace.Running()), "grant")))))
	assert.Equal(t, []string{"gap-log-note-harmless"}, ids(r.Harmless))
	gap := r.Findings[len(r.Findings)-1]
	assert.Equal(t, "gap-server-request", gap.ID)
	assert.Equal(t, "no-deadlock", gap.Property)
	assert.Equal(t, "tool check plain --gap server/LEASED/Request", gap.Reproduce)
}

func TestOverlap(t *testing.T) {
	rival := change("rival", fsm.Add(serverTable, fsm.Row{ID: "at-once", From: leased, On: release, To: free, Spec: rfc.Clause("6")}))
	f := only(t, survey(t, findings.Options{}, lease("plain", amended(stopGrace, rival))))
	assert.Equal(t, findings.Overlap, f.Kind)
	assert.ElementsMatch(t, []string{"released", "at-once"}, f.Rows)
	assert.ElementsMatch(t, []string{"RFC 2", "RFC 6"}, f.Clauses)
}

func TestDeadRowsNeedAWholeAndCompleteSurvey(t *testing.T) {
	s := lease("plain", amended(stopGrace))
	f := only(t, survey(t, findings.Options{Whole: true}, s))
	assert.Equal(t, "dead-row-shed", f.ID)
	assert.Equal(t, "tool check plain --row shed", f.Reproduce)
	assert.Equal(t, []string{"uses=2"}, f.Bounds)

	assert.Empty(t, survey(t, findings.Options{}, s).Findings)
	busy := lease("busy", func(s *fsm.System) { s.Nodes[1].Init = overloaded.Set(true) })
	assert.NotContains(t, ids(survey(t, findings.Options{Whole: true}, s, busy).Findings), f.ID)

	cut := survey(t, findings.Options{Whole: true, Search: fsm.Options{MaxStates: 3}}, s)
	assert.Empty(t, cut.Findings)
	assert.False(t, cut.Complete)
	assert.Empty(t, cut.Checked[0].Holds)
}

func TestAStoppedSurveyIsIncomplete(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	r, err := findings.Survey(ctx, []findings.Subject{lease("plain")}, findings.Options{})
	require.NoError(t, err)
	assert.False(t, r.Complete)
	assert.NotEmpty(t, r.Caveats)
}

func TestAnInvalidSubjectIsNamed(t *testing.T) {
	_, err := findings.Survey(t.Context(), []findings.Subject{lease("odd", amended(change("typo", fsm.Remove("grnt"))))}, findings.Options{})
	assert.ErrorContains(t, err, `odd: amendment "typo": unknown row "grnt"`)
}

func encode[T any](t *testing.T, v T) string {
	t.Helper()
	data, err := json.Marshal(v)
	require.NoError(t, err)
	return string(data)
}

func TestJSONReadsBack(t *testing.T) {
	editorial := findings.Finding{ID: "editorial-typo", Kind: findings.Editorial}
	text := encode(t, survey(t, findings.Options{Editorials: []findings.Finding{editorial}}, lease("plain")))
	assert.Contains(t, text, `"trace":[]`)
	var back findings.Report
	require.NoError(t, json.Unmarshal([]byte(text), &back))
	assert.Equal(t, []string{"defect-backed-race-ask", "editorial-typo"}, ids(back.Findings))
	assert.Equal(t, text, encode(t, back))
}
