package findings_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
)

func compare(t *testing.T, a fsm.Amendment, subjects ...findings.Subject) *findings.Diff {
	t.Helper()
	d, err := findings.Compare(t.Context(), subjects, findings.Options{}, a)
	require.NoError(t, err)
	return d
}

func TestFixedAndLeft(t *testing.T) {
	d := compare(t, stopGrace, lease("plain"), lease("lossy", lossy))
	assert.Equal(t, []string{"defect-backed-race-ask"}, ids(d.Fixed))
	assert.Equal(t, []string{"defect-lost-request", "defect-lost-release"}, ids(d.Left))
	assert.Empty(t, d.Introduced)
	assert.Contains(t, d.Left[0].Reproduce, "--amend stop-grace")
	require.Len(t, d.Rows, 1)
	assert.Equal(t, d.Rows[0].Before.Do+"; stop grace timer", d.Rows[0].After.Do)
}

func TestIntroduced(t *testing.T) {
	d := compare(t, change("never-free", fsm.Extend(grace.Stop(), "released")), lease("plain"))
	assert.Equal(t, []string{"defect-backed-race-ask"}, ids(d.Fixed))
	require.Len(t, d.Introduced, 1)
	assert.Equal(t, "reclaimed", d.Introduced[0].Property)
	assert.Empty(t, d.Introduced[0].Reproduce, "no command can name a private amendment")
}

func TestAKnownFaultInANewPlaceIsIntroduced(t *testing.T) {
	guarded := fsm.Bool.Var("server", "guarded")
	safe := lease("safe", func(s *fsm.System) { s.Nodes[1].Init = guarded.Set(true) })
	plain := lease("plain")
	safe.System.Edition = change("guarded", fsm.Extend(fsm.When(guarded, grace.Stop()), "grant"))
	d := compare(t, change("unguard", fsm.Extend(guarded.Set(false), "released")), plain, safe)
	require.Equal(t, []string{"defect-backed-race-ask"}, ids(d.Introduced))
	assert.Equal(t, "safe", d.Introduced[0].Scenario)
}

func TestRenamingARowFixesNothing(t *testing.T) {
	row := serverTable.Rows[3]
	row.ID = "free-again"
	d := compare(t, change("rename", fsm.Remove("free"), fsm.Add(serverTable, row)), lease("plain"))
	assert.Empty(t, d.Fixed)
	assert.Empty(t, d.Introduced)
	assert.Equal(t, []string{"defect-backed-race-ask"}, ids(d.Left))
	assert.Len(t, d.Rows, 2)
}

func TestAnEmptyPassFixesNothing(t *testing.T) {
	d := compare(t, onlyOnce, lease("plain"))
	assert.Empty(t, d.Fixed)
	assert.Equal(t, []string{"defect-backed-race-ask"}, ids(d.Undecided))
}

func TestAnAmendmentMustFitSomeSubject(t *testing.T) {
	without := lease("without", amended(change("gone", fsm.Remove("shed"))))
	a := change("edit", fsm.Extend(note.Send(log), "shed"))
	_, err := findings.Compare(t.Context(), []findings.Subject{without}, findings.Options{}, a)
	require.ErrorContains(t, err, `"shed"`)
	assert.Contains(t, compare(t, a, without, lease("plain")).Caveats[0], "1 of the 2 systems are left out")
}

func TestAFaultThatWaitedInAnOptionIsUncovered(t *testing.T) {
	audit := fsm.NewTimer("server", "audit timer", time.Minute, fsm.Slow)
	row := func(to fsm.State) fsm.Change {
		return fsm.Add(serverTable, fsm.Row{ID: "audit-" + string(to), On: audit, To: to, Spec: rfc.Clause("7")})
	}
	keeps, frees := change("keeps", row("")), change("frees", row(free))
	auditing := change("auditing", fsm.Extend(audit.Start(), "grant"))

	d := compare(t, auditing, lease("plain", amended(stopGrace), reading(fsm.Reading{Name: "audit", Options: []fsm.Amendment{keeps, frees}})))
	assert.Equal(t, []string{"ambiguity-audit-frees-backed"}, ids(d.Uncovered))
	assert.Empty(t, d.Introduced)

	d = compare(t, auditing, lease("plain", amended(stopGrace), reading(fsm.Reading{Name: "audit", Options: []fsm.Amendment{frees, keeps}})))
	assert.Equal(t, []string{"ambiguity-audit-frees-backed"}, ids(d.Introduced), "under the default it is the amendment's doing")
}
