package fsm

// System is everything that a search needs. It is a plain value: copy it and
// change the copy to try another reading or amendment.
type System struct {
	Name  string
	Nodes []Node
	// Links sets links apart from the default, which is reliable and FIFO.
	Links []Link
	// Losses, Duplicates and Reorders are budgets for a whole run, shared by the links that allow
	// that fault. A budget needs such a link, and such a link is faultless without a budget.
	Losses, Duplicates, Reorders int
	// Paces overrides the pace that a timer was declared with.
	Paces map[*Timer]Pace

	// The tables are changed in three layers, each on top of the last: the edition,
	// the chosen option of each reading, and the amendments.
	Edition  Amendment
	Readings []Reading
	// Choices gives the option for a reading's name; a reading that is absent has its first.
	// The key "reading@node" gives one node an option of its own.
	Choices    map[string]string
	Amendments []Amendment

	Properties []Property
	// Bounds says in words what limits the system, such as "moves=2". It is printed with each verdict.
	Bounds []string
	// Symmetry claims that the system behaves the same with all of these swaps made at once. A search then
	// keeps one of each state and its mirror image. It checks the claim, and searches in full if that is false.
	Symmetry []Swap
}

// Node runs tables of one role.
type Node struct {
	ID     NodeID
	Tables []*Table
	// In lists the states that tables start in, where those are not their first.
	In States
	// Init sets variables and starts timers before the first step.
	Init Effect
}

const defaultCapacity = 6

// Link carries messages one way between two nodes.
type Link struct {
	From, To NodeID
	// Capacity is how many messages may be in flight (6 if zero). A search that needs more is incomplete.
	Capacity int
	// While is the condition under which the link is up. A link that is down drops all that it holds.
	While                          Cond
	Lossy, Duplicating, Reordering bool
}

// Kind says when a property is judged.
type Kind uint8

const (
	// Always requires Holds in every state in which When holds.
	Always Kind = iota
	// AtRest requires Holds in every quiescent state in which When holds.
	AtRest
	// Eventually requires that each state in which When holds leads to one in which Holds does,
	// on every weakly fair run. A run may end in any quiescent state.
	Eventually
	// Sometimes is a witness against an empty pass: some state must meet When and Holds or,
	// if Takes is given, some run must take one of those rows from such a state.
	Sometimes
)

// Severity ranks what a violation costs.
type Severity uint8

// The severities, least first.
const (
	Low Severity = iota
	Medium
	High
)

// String gives "low", "medium" or "high".
func (s Severity) String() string { return [...]string{"low", "medium", "high"}[min(s, High)] }

// Property is something that must hold. Its conditions read variables with [Expr.At].
type Property struct {
	Name        string
	Kind        Kind
	When, Holds Cond
	// Takes lists row IDs, for a witness.
	Takes []string
	// Text is the property as a plain sentence.
	Text string
	// Failure names a violation in a few words, for a finding's title: "The serving SGSN has no context".
	Failure string
	// Harm says what a violation means for the user of the protocol.
	Harm     string
	Severity Severity
	Spec     Source
}

// NoDeadlock is the property that the system never comes to rest while a machine is in a Waiting state.
func NoDeadlock() Property {
	return Property{
		Name: "no-deadlock", Kind: AtRest, Holds: Not(Waiting), Severity: High,
		Text:    "No machine is left waiting for something that cannot come.",
		Failure: "A machine waits for ever", Harm: "The procedure never ends.",
	}
}
