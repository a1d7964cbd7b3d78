package coverage

import (
	"flag"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/need"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var update = flag.Bool("update", false, "rewrite docs/coverage.md")

var cachedRows = sync.OnceValues(tableRows)

func allRows(t *testing.T) []row {
	t.Helper()
	rows, err := cachedRows()
	require.NoError(t, err)
	return rows
}

func TestEachStepHasRowsOrAReason(t *testing.T) {
	for _, fault := range audit(texts(), allRows(t)) {
		t.Error(fault)
	}
}

func TestPage(t *testing.T) {
	path := filepath.Join(need.Root(t), "docs", "coverage.md")
	want := page(texts(), allRows(t))
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
	}
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	if string(got) != want {
		t.Error("docs/coverage.md is stale: run go generate ./model/internal/coverage")
	}
}

func TestTheAuditFindsEachKindOfFault(t *testing.T) {
	door := &fsm.Table{Name: "door"}
	sample := text{title: "T", document: spec.GSM, editions: []string{gsm}, items: list([]item{
		heading("1.1", "sound"),
		step("1", "sound"),
		step("2", "sound").sameAs("1.1 1"),
		step("3", "sound").omitted("A reason."),
		step("4", "sound").defines(door, "OPEN"),
		step("5", "neither"),
		step("6", "both").inert("A reason."),
		step("7", "same as a step with no rows").sameAs("1.1 3"),
		step("8", "a state that is never entered").defines(door, "AJAR"),
		step("9", "cited only by the environment"),
		step("10", "cited only in another edition"),
	})}
	cites := func(id, edition string, counts bool, steps ...string) row {
		return row{fsm.Row{ID: id, To: "OPEN.WIDE", Spec: spec.GSM.Clause("1.1").Step(steps...)}, edition, door.Name, counts}
	}
	assert.Equal(t, []string{
		"T, 1.1 step 5: it has neither a row nor a reason",
		"T, 1.1 step 6: it has both rows [a] and a reason to have none",
		"T, 1.1 step 7: it is the same as 1.1 step 3, which no row cites",
		"T, 1.1 step 8: no row of table door enters AJAR",
		"T, 1.1 step 9: it has neither a row nor a reason",
		"T, 1.1 step 10: it has neither a row nor a reason",
		"row a cites 03.60 1.1 step 11, which the gsm edition does not have",
		"row c cites 03.60 1.1 step 10, which the umts edition does not have",
	}, audit([]text{sample}, []row{cites("a", gsm, true, "1", "6", "11"), cites("b", gsm, false, "9"), cites("c", umts, true, "10")}))
}
