package fsm_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/naive"
)

func amending(name string, changes ...fsm.Change) fsm.Amendment {
	return fsm.Amendment{Name: name, Changes: changes}
}

// phoneRows prints the phone's rows as amended.
func phoneRows(t *testing.T, s fsm.System) []string {
	t.Helper()
	_, err := s.Build()
	require.NoError(t, err)
	tables, err := s.Tables()
	require.NoError(t, err)
	var rows []string
	for _, r := range tables[0].Rows {
		rows = append(rows, fmt.Sprintf("%s|%s|%s|%s|%s", r.ID, r.Guard(), r.Do, r.Spec, r.Procedure))
	}
	return rows
}

func searchNaively(t *testing.T, s fsm.System) naive.Result {
	t.Helper()
	m, err := s.Build()
	require.NoError(t, err)
	r, ok := naive.Search(ir.Handle(m).Program(), 100)
	require.True(t, ok)
	return r
}

func TestAmendmentsChangeACopy(t *testing.T) {
	base := dialling()
	before := phoneRows(t, base)
	table := base.Nodes[0].Tables[0]
	s := base
	s.Amendments = []fsm.Amendment{
		// These come first, yet apply to the rows that the second amendment brings.
		amending("late", fsm.Restrict(dialTries.Below(2), "hear", "drop"), fsm.Extend(dialTries.Inc(), "hear"),
			fsm.Recite(map[fsm.Citation]fsm.Citation{{Document: "Q.1", Clause: "2"}: {Document: "Q.2", Clause: "9"}})),
		amending("early", fsm.Remove("dial"), fsm.AddStates(table, "DEAD"),
			fsm.Replace(fsm.Row{ID: "hear", On: dialAnswer, If: dialTone.Is("ringing"), Do: dialTimer.Stop(), Spec: dialSpec.Step("4")}),
			fsm.Add(table, fsm.Row{ID: "drop", To: "DEAD", Spec: dialSpec})),
	}
	assert.Equal(t, []string{
		"hear|received tone is ringing and tries < 2|stop T1; increment tries|Q.1 2 step 4|calling",
		"drop|tries < 2||Q.2 9|",
	}, phoneRows(t, s))
	assert.Equal(t, before, phoneRows(t, base))
	assert.Len(t, table.States, 3)
}

func TestAmendmentErrors(t *testing.T) {
	table := dialling().Nodes[0].Tables[0]
	hear, fresh := table.Rows[1], fsm.Row{ID: "new", Spec: dialSpec}
	const clash, unknown = `amendment "b": clashes with amendment "a" over row "hear"`, `amendment "b": unknown row "heer"; did you mean "hear"?`
	for name, c := range map[string]struct {
		a, b fsm.Change
		want string
	}{
		"replace no row":    {b: fsm.Replace(fsm.Row{ID: "heer"}), want: unknown},
		"remove no row":     {b: fsm.Remove("heer"), want: unknown},
		"restrict no row":   {b: fsm.Restrict(nil, "heer"), want: unknown},
		"extend no row":     {b: fsm.Extend(fsm.Do(), "heer"), want: unknown},
		"add to no table":   {b: fsm.Add(&fsm.Table{Name: "fax"}), want: `amendment "b": adds to table "fax", which the system lacks`},
		"add to nil":        {b: fsm.AddStates(nil), want: `amendment "b": adds to a nil table`},
		"add an old ID":     {b: fsm.Add(table, hear), want: `row "hear": duplicate ID`},
		"add a bad row":     {b: fsm.Add(table, fsm.Row{ID: "new"}), want: `row "new": has no clause and no assumption; set Spec with Document.Clause or Assume`},
		"replace twice":     {fsm.Replace(hear), fsm.Replace(hear), clash},
		"remove twice":      {fsm.Remove("hear"), fsm.Remove("hear"), clash},
		"replace, remove":   {fsm.Replace(hear), fsm.Remove("hear"), clash},
		"remove, replace":   {fsm.Remove("hear"), fsm.Replace(hear), clash},
		"remove, restrict":  {fsm.Remove("hear"), fsm.Restrict(nil, "hear"), clash},
		"extend, remove":    {fsm.Extend(fsm.Do(), "hear"), fsm.Remove("hear"), `amendment "a": clashes with amendment "b" over row "hear"`},
		"add the same rows": {fsm.Add(table, fresh), fsm.Add(table, fresh), `amendment "b": clashes with amendment "a" over row "new"`},
	} {
		t.Run(name, func(t *testing.T) {
			s := dialling()
			s.Amendments = []fsm.Amendment{amending("a", c.a), amending("b", c.b)}
			_, err := s.Build()
			assert.EqualError(t, err, c.want)
		})
	}
}

func TestAmendmentsOfOneNameDoNotHideAClash(t *testing.T) {
	s := dialling()
	replace := fsm.Replace(s.Nodes[0].Tables[0].Rows[1])
	for name, want := range map[string]string{"a": `amendment "a" is given twice`, "": `amendment 2: clashes with amendment 1 over row "hear"`} {
		s.Amendments = []fsm.Amendment{amending(name, replace), amending(name, replace)}
		_, err := s.Build()
		assert.EqualError(t, err, want)
	}
}

func TestLayersApplyInOrderAndDoNotClash(t *testing.T) {
	set := func(name string, n int) fsm.Amendment {
		return amending(name, fsm.Replace(fsm.Row{ID: "dial", Do: dialTries.Set(n), Spec: dialSpec}))
	}
	s := dialling()
	s.Edition = set("edition", 0)
	s.Readings = []fsm.Reading{{Name: "r", Options: []fsm.Amendment{{Name: "literal"}, set("other", 1)}}}
	assert.Contains(t, phoneRows(t, s)[0], "tries := 0")
	s.Choices = map[string]string{"r": "other"}
	assert.Contains(t, phoneRows(t, s)[0], "tries := 1")
	s.Amendments = []fsm.Amendment{set("repair", 2)}
	assert.Contains(t, phoneRows(t, s)[0], "tries := 2")
}

func TestCarryFillsAFieldUnlessTheRowDoes(t *testing.T) {
	s := dialling()
	s.Nodes[0].Init = dialHeard.Set("engaged")
	refuse := fsm.Row{ID: "refuse", On: dialCall, If: dialTone.Is("engaged"), Spec: dialSpec}
	s.Amendments = []fsm.Amendment{amending("tone",
		fsm.Carry(dialCall, "phone", dialTone.From(dialHeard)), fsm.Add(s.Nodes[1].Tables[0], refuse))}
	assert.Contains(t, searchNaively(t, s).Taken, "refuse")

	s.Nodes[0].Tables[0].Rows[0].Do = dialCall.Send(dialExchange, dialTone.With("silent"))
	assert.NotContains(t, searchNaively(t, s).Taken, "refuse")
}

func TestReadingErrors(t *testing.T) {
	reading := func(name string, change fsm.Change) fsm.Reading {
		return fsm.Reading{Name: name, Options: []fsm.Amendment{{Name: "keep"}, amending("drop", change)}}
	}
	good := reading("tone", fsm.Remove("hear"))
	for want, c := range map[string]struct {
		readings []fsm.Reading
		choices  map[string]string
	}{
		`unknown reading "tome"; did you mean "tone"?`:                 {[]fsm.Reading{good}, map[string]string{"tome": "drop"}},
		`reading tone: unknown option "drip"; did you mean "drop"?`:    {[]fsm.Reading{good}, map[string]string{"tone": "drip"}},
		`reading "lone" needs two or more options`:                     {readings: []fsm.Reading{{Name: "lone", Options: good.Options[:1]}}},
		`two readings are named "tone"`:                                {readings: []fsm.Reading{good, good}},
		`amendment "typo=drop": unknown row "heer"`:                    {readings: []fsm.Reading{reading("typo", fsm.Remove("heer"))}},
		`amendment "also=drop": clashes with amendment "tone=drop" ov`: {[]fsm.Reading{good, reading("also", fsm.Remove("hear"))}, map[string]string{"tone": "drop", "also": "drop"}},
	} {
		s := dialling()
		s.Readings, s.Choices = c.readings, c.choices
		_, err := s.Build()
		assert.ErrorContains(t, err, want)
	}
}

func TestAReadingIsConsultedOnlyIfItsRowsCouldApply(t *testing.T) {
	s := dialling(fsm.Row{ID: "never", On: dialTimer, Spec: dialSpec})
	table := s.Nodes[0].Tables[0]
	for name, changes := range map[string][]fsm.Change{
		"removes a live row":   {fsm.Remove("hear")},
		"removes a dead row":   {fsm.Remove("never")},
		"adds a live row":      {fsm.Add(table, fsm.Row{ID: "a", On: dialAnswer, Spec: dialSpec})},
		"adds a dead row":      {fsm.Add(table, fsm.Row{ID: "b", On: dialAnswer, If: dialTone.Is("engaged"), Spec: dialSpec})},
		"adds a row, no event": {fsm.Add(table, fsm.Row{ID: "c", From: fsm.State("CALL.TALKING"), Spec: dialSpec})},
		"adds a field":         {fsm.Carry(dialCall, "phone", dialTone.With("ringing"))},
	} {
		s.Readings = append(s.Readings, fsm.Reading{Name: name, Options: []fsm.Amendment{{Name: "no"}, amending("yes", changes...)}})
	}
	r := searchNaively(t, s)
	assert.Equal(t, []string{"adds a field", "adds a live row", "adds a row, no event", "removes a live row"}, r.Consulted)
	assert.Equal(t, []string{"connect", "dial", "hear"}, r.Taken, "an option that is not chosen changes nothing")
}

func TestAWitnessFailsWhenAReadingRemovesItsRow(t *testing.T) {
	s := dialling()
	s.Readings = []fsm.Reading{{Name: "r", Options: []fsm.Amendment{{Name: "keep"}, amending("drop", fsm.Remove("hear"))}}}
	s.Properties = []fsm.Property{{Name: "heard", Kind: fsm.Sometimes, Takes: []string{"hear"}}}
	assert.True(t, searchNaively(t, s).Properties[0].Found)
	s.Choices = map[string]string{"r": "drop"}
	assert.False(t, searchNaively(t, s).Properties[0].Found)
}
