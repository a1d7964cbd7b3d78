package findings

import (
	"encoding/json"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Kind says what sort of fault a finding is.
type Kind string

// The kinds of finding.
const (
	// Defect is a property that fails under every reading.
	Defect Kind = "defect"
	// Ambiguity is a property whose verdict depends on a reading.
	Ambiguity Kind = "ambiguity"
	// Gap is a reachable state and event with no row.
	Gap Kind = "gap"
	// Overlap is two rows that both apply and disagree.
	Overlap Kind = "overlap"
	// DeadRow is a branch that no search reached.
	DeadRow Kind = "dead-row"
	// Editorial is what only reading shows. It alone does not come from a search.
	Editorial Kind = "editorial"
)

// Trigger is the least that it takes to bring a finding about.
type Trigger string

// The triggers, from the least demanding.
const (
	NoRace      Trigger = "no race"
	Race        Trigger = "a race"
	Disorder    Trigger = "a repeated or overtaken message"
	LostMessage Trigger = "a lost message"
)

// Recovery says what becomes of a bad end state when periodic timers expire.
type Recovery string

// The recoveries.
const (
	Heals   Recovery = "heals"
	MayHeal Recovery = "may heal"
	Stays   Recovery = "stays"
)

// Finding is one cause, with all that it was seen to break. Edition, Scenario, Property,
// Trace and Reproduce describe its plainest showing. What does not apply to a kind is empty.
type Finding struct {
	// ID is made of a-z, 0-9 and "-". It stays the same while the cause does.
	ID   string `json:"id"`
	Kind Kind   `json:"kind"`
	// Severity is "high", "medium" or "low".
	Severity string `json:"severity"`
	Title    string `json:"title"`
	// Text says in a few sentences what happens; Harm, what that means for the protocol's user.
	Text string `json:"text"`
	Harm string `json:"harm,omitempty"`
	// Clauses has no steps: "24.008 4.7.5.2.3.2". The clause most to blame is first.
	Clauses []string `json:"clauses"`
	// Rows are the IDs of the rows at the heart of the finding.
	Rows []string `json:"rows,omitempty"`

	Edition  string `json:"edition"`
	Scenario string `json:"scenario"`
	Property string `json:"property"`
	// Editions, Scenarios and Properties list every one in which the cause showed.
	Editions   []string `json:"editions"`
	Scenarios  []string `json:"scenarios,omitempty"`
	Properties []string `json:"properties,omitempty"`
	// Also has each of Properties but Property, with a command that shows it.
	Also []Effect `json:"also,omitempty"`

	Trigger  Trigger  `json:"trigger,omitempty"`
	Recovery Recovery `json:"recovery,omitempty"`
	// Aftermath puts Recovery into a sentence.
	Aftermath string `json:"aftermath,omitempty"`
	// Deciding lists the readings that decide an ambiguity.
	Deciding []Decision `json:"deciding,omitempty"`
	Conditions
	// Assumptions are those of the rows that play a part in the trace.
	Assumptions []string `json:"assumptions,omitempty"`
	// Fixes lists the amendments under which a complete search no longer shows the finding.
	Fixes     []Fix  `json:"fixes,omitempty"`
	Reproduce string `json:"reproduce"`

	// System is the one that Trace and Rows belong to, with its readings chosen.
	System fsm.System `json:"-"`
	// Trace is a shortest run, whole. In JSON its steps are "trace", beside "loop", "start" and "end".
	Trace *trace.Trace `json:"-"`
	// Aside lists the Numbers of the trace's steps that play no part.
	Aside []int `json:"aside,omitempty"`
}

// Conditions are what a verdict rests on.
type Conditions struct {
	// Bounds are such as "moves=2".
	Bounds []string `json:"bounds,omitempty"`
	// Timing says, in sentences, when timers may expire.
	Timing []string `json:"timing,omitempty"`
	// Readings has "name=option" for each reading that the search consulted.
	Readings []string `json:"readings,omitempty"`
}

// Decision is a reading that decides a verdict.
type Decision struct {
	Reading  string   `json:"reading"`
	Question string   `json:"question"`
	Options  []Option `json:"options"`
	// Mixed, if set, gives options that are each safe when all nodes
	// take them, and that fail together: "A takes keep and B takes delete".
	Mixed string `json:"mixed,omitempty"`
}

// Option is one way to read the text. Safe says that the finding is gone under it.
type Option struct {
	Name string `json:"name"`
	Text string `json:"text"`
	Safe bool   `json:"safe"`
	// Breaks names the properties that fail in the same scenario only once this option is taken.
	Breaks []string `json:"breaks,omitempty"`
}

// Fix is an amendment that removes a finding.
type Fix struct {
	Amendment string `json:"amendment"`
	Text      string `json:"text"`
	// Remains says where a run that was merged into the finding, other than its plainest, still goes wrong.
	Remains []string `json:"remains,omitempty"`
}

// Effect is a further property that a finding's cause breaks.
type Effect struct {
	Property  string `json:"property"`
	Text      string `json:"text"`
	Reproduce string `json:"reproduce"`
}

// Cut returns the trace without the steps that play no part, or nil if there is no trace.
// The steps keep their numbers.
func (f Finding) Cut() *trace.Trace {
	if f.Trace == nil {
		return nil
	}
	cut := *f.Trace
	cut.Steps = slices.DeleteFunc(slices.Clone(cut.Steps), func(s trace.Step) bool { return slices.Contains(f.Aside, s.Number) })
	return &cut
}

// bareFinding is a Finding without its methods.
type bareFinding Finding

type findingJSON struct {
	bareFinding
	Steps []trace.Step `json:"trace"`
	Loop  int          `json:"loop,omitempty"`
	Start []trace.Node `json:"start,omitempty"`
	End   []trace.Node `json:"end,omitempty"`
}

// MarshalJSON always writes "clauses", "editions" and "trace" as lists.
func (f Finding) MarshalJSON() ([]byte, error) {
	out := findingJSON{bareFinding: bareFinding(f)}
	if t := f.Trace; t != nil {
		out.Steps, out.Loop, out.Start, out.End = t.Steps, t.Loop, t.Start, t.End
	}
	out.Steps, out.Clauses, out.Editions = list(out.Steps), list(out.Clauses), list(out.Editions)
	return json.Marshal(out)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (f *Finding) UnmarshalJSON(data []byte) error {
	var in findingJSON
	err := json.Unmarshal(data, &in)
	*f = Finding(in.bareFinding)
	if in.Start != nil {
		f.Trace = &trace.Trace{Steps: in.Steps, Loop: in.Loop, Start: in.Start, End: in.End}
	}
	return err
}

// list keeps an empty slice from being written as null.
func list[T any](s []T) []T {
	if s == nil {
		return []T{}
	}
	return s
}
