package findings

// Format is the version of the JSON that a [Report] or [Diff] encodes to.
const Format = 1

// Report is all that a survey found. Its JSON is findings.json.
type Report struct {
	Format int `json:"format"`
	// Complete says that no search was cut short by a limit.
	Complete bool `json:"complete"`
	// Caveats are sentences that a reader must see before trusting an absence
	// of findings: a search cut short, a partial sweep, a pass that was empty.
	Caveats []string `json:"caveats,omitempty"`
	// Findings is ranked, the gravest first.
	Findings []Finding `json:"findings"`
	// Harmless holds the gaps after which nothing was seen to go wrong.
	Harmless []Finding `json:"harmless,omitempty"`
	Checked  []Checked `json:"checked"`
}

// Checked is what was searched for one system.
type Checked struct {
	Scenario string `json:"scenario"`
	Edition  string `json:"edition"`
	// Conditions are those of the first search, which takes the system as given.
	Conditions
	// Searches counts the combinations of readings searched; States and Transitions are sums over them.
	Searches    int   `json:"searches"`
	States      int64 `json:"states"`
	Transitions int64 `json:"transitions"`
	// Complete says that each search ran to its end. If not, Reason says why.
	Complete bool   `json:"complete"`
	Reason   string `json:"reason,omitempty"`
	// Swept names the readings that were varied. Partial says that some of their combinations were not searched.
	Swept   []string `json:"swept,omitempty"`
	Partial bool     `json:"partial,omitempty"`
	// Holds names the properties that held in every search, Violated those that failed
	// in some, and Unknown the rest. Witnesses are in none of them.
	Holds    []string `json:"holds,omitempty"`
	Violated []string `json:"violated,omitempty"`
	Unknown  []string `json:"unknown,omitempty"`
	// Reproduce is the command for the first search.
	Reproduce string `json:"reproduce"`
}

// Diff is what amendments change.
type Diff struct {
	Format     int      `json:"format"`
	Amendments []string `json:"amendments"`
	// Complete and Caveats are as in a [Report], for both sides.
	Complete bool        `json:"complete"`
	Caveats  []string    `json:"caveats,omitempty"`
	Rows     []RowChange `json:"rows"`
	// Fixed findings are described as they were; Introduced and Left ones as they are with the amendments.
	Fixed      []Finding `json:"fixed"`
	Introduced []Finding `json:"introduced"`
	Left       []Finding `json:"left"`
	// Uncovered findings are new, but need an option other than the default, and the
	// damage is done by a row of that option which the amendments leave alone.
	Uncovered []Finding `json:"uncovered,omitempty"`
	// Undecided findings did not show with the amendments, but in a search that was cut short or passed emptily.
	Undecided []Finding `json:"undecided,omitempty"`
}

// RowChange is a row that was added (Before is nil), removed (After is nil) or changed.
type RowChange struct {
	Table  string   `json:"table"`
	ID     string   `json:"id"`
	Before *RowText `json:"before,omitempty"`
	After  *RowText `json:"after,omitempty"`
}

// RowText is a row in words.
type RowText struct {
	From string `json:"from,omitempty"`
	On   string `json:"on,omitempty"`
	If   string `json:"if,omitempty"`
	Do   string `json:"do,omitempty"`
	To   string `json:"to,omitempty"`
	// Mark is "may", "otherwise", both or empty.
	Mark string `json:"mark,omitempty"`
	Text string `json:"text,omitempty"`
	Spec string `json:"spec"`
}
