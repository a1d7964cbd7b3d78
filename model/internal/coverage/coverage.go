// Package coverage lists each clause, step and lettered case of the texts, and
// says what the tables make of it. The rows come from their own citations; the
// list gives only what no citation can: why a step has no row, or whose rows it shares.
package coverage

//go:generate go test -run TestPage . -update

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The editions of stage 2, as the setting names them.
const (
	gsm          = "gsm"
	superCharger = "super-charger"
	umts         = "umts"
)

// place is a clause, or one of its steps or cases.
type place struct{ clause, step string }

// at reads "6.5" or "6.5 7a".
func at(s string) place {
	clause, step, _ := strings.Cut(s, " ")
	return place{clause, step}
}

func (p place) String() string { return fsm.Citation{Clause: p.clause, Step: p.step}.String() }

// item is a place in a text. It has rows, or a reason to have none, and never both.
type item struct {
	place
	topic string
	// same lists the places whose rows do for this one too.
	same []place
	// table and state name the state that the clause defines.
	table string
	state fsm.State
	// kind and reason say why there is no row.
	kind   kind
	reason string
	// lacks is the part of a covered item that no row has.
	lacks string
	// unnumbered says that our copy of the text has lost the number.
	unnumbered bool
}

type kind int

const (
	modelled kind = iota
	// inert is text with no behaviour, such as a heading or a field that nothing reads.
	inert
	// omitted is behaviour that the tables do not have.
	omitted
)

func clause(number, topic string) item { return item{place: place{clause: number}, topic: topic} }

// step belongs to the last clause before it in the list.
func step(number, topic string) item { return item{place: place{step: number}, topic: topic} }

func closing(topic string) item { return step(spec.Closing, topic) }

// heading is a clause that only introduces its parts.
func heading(number, topic string) item {
	return clause(number, topic).inert("It only introduces its parts.")
}

func (i item) sameAs(places ...string) item {
	for _, p := range places {
		i.same = append(i.same, at(p))
	}
	return i
}

func (i item) defines(table *fsm.Table, state fsm.State) item {
	i.table, i.state = table.Name, state
	return i
}

func (i item) inert(reason string) item {
	i.kind, i.reason = inert, reason
	return i
}

func (i item) omitted(reason string) item {
	i.kind, i.reason = omitted, reason
	return i
}

func (i item) but(lacks string) item {
	i.lacks = lacks
	return i
}

func (i item) inferred() item {
	i.unnumbered = true
	return i
}

// text is one edition of a document.
type text struct {
	title, note string
	document    fsm.Document
	// editions lists the editions whose rows follow the text.
	editions []string
	items    []item
}

func list(parts ...[]item) []item {
	var items []item
	for _, part := range parts {
		for _, i := range part {
			if i.clause == "" {
				i.clause = items[len(items)-1].clause
			}
			items = append(items, i)
		}
	}
	return items
}

func (t text) find(p place) (item, bool) {
	for _, i := range t.items {
		if i.place == p {
			return i, true
		}
	}
	return item{}, false
}

func texts() []text { return []text{gsmText(), superChargerText(), umtsText(), layer3Text()} }

// borrowed lists the clauses that an edition's rows may cite from another edition's text, as its own lacks them.
var borrowed = map[string][]string{
	gsm:          {"03.60 6.10.1.1", "23.060 6.5.2", "23.060 6.6"},
	superCharger: {"03.60 6.5", "03.60 6.9.1.2.1", "23.060 6.5.2", "23.060 6.6"},
	umts:         {"03.60 6.10.1.1"},
}

// supporting lists the clauses that rows may cite, with their subclauses, though the list does not cover them.
var supporting = []string{"24.008 4.1.1", "24.008 4.1.2", "24.008 4.7.1", "24.008 10.5.5.14", "24.008 11.2", "29.060 7.5", "29.060 7.6"}

func within(c fsm.Citation, clause string) bool {
	return strings.HasPrefix(string(c.Document)+" "+c.Clause+".", clause+".")
}
