package properties_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest/transcript"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/properties"
)

var (
	mutate       = flag.String("mutate", "", "run the mutants whose names match this regular expression; . for all")
	mutateStates = flag.Int64("mutate.states", 5000, "search again the scenarios of up to this many states; 0 for transcripts alone")
	mutateOuter  = flag.Bool("mutate.messages", false, "compare transcripts without the nodes' states, timers and variables, and set no goal")
)

var innerLines = regexp.MustCompile(`(?m)^ {8}.*\n`)

// differs compares what a case gives with what its file has.
func differs(got, want string) bool {
	return got != want && (!*mutateOuter || innerLines.ReplaceAllString(got, "") != innerLines.ReplaceAllString(want, ""))
}

// catch is how a mutant was first noticed.
type catch int

const (
	survives catch = iota
	byTranscript
	byVerdict
)

// detector is one set of tables with something that runs on them: transcripts, or a search.
type detector struct {
	by      catch
	system  fsm.System
	mutants map[string]fsm.Mutant
	taken   fsmtest.Coverage
	// notices is given the mutated system and the rows that differ.
	notices func(s fsm.System, rows []string) bool
}

func TestMutation(t *testing.T) {
	if *mutate == "" {
		t.Skip("slow: give -mutate=.")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	chosen, err := regexp.Compile(*mutate)
	require.NoError(t, err)
	kinds := everyMutant(t)
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(kinds)), func(name string) bool { return !chosen.MatchString(name) })
	require.NotEmpty(t, names, "no mutant matches")
	detectors := slices.Concat(transcriptDetectors(t), searchDetectors(t))

	catches := make([]catch, len(names))
	var workers sync.WaitGroup
	var next atomic.Int64
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(names)); i = next.Add(1) - 1 {
				catches[i] = hunt(names[i], detectors)
			}
		})
	}
	workers.Wait()

	tally := map[string][byVerdict + 1]int{}
	for i, name := range names {
		for _, kind := range []string{kinds[name], "all"} {
			counts := tally[kind]
			counts[catches[i]]++
			tally[kind] = counts
		}
		if catches[i] == survives {
			fmt.Println("survives:", name)
		}
	}
	fmt.Println("| Kind | Mutants | By a transcript | Only by a verdict or witness | Survive | Caught |")
	for _, kind := range slices.Sorted(maps.Keys(tally)) {
		c := tally[kind]
		total := c[survives] + c[byTranscript] + c[byVerdict]
		fmt.Printf("| %s | %d | %d | %d | %d | %.1f%% |\n", kind, total, c[byTranscript], c[byVerdict], c[survives],
			100*float64(total-c[survives])/float64(total))
	}
	if !*mutateOuter {
		assert.LessOrEqual(t, 10*tally["all"][survives], len(names), "fewer than 90% of the mutants are caught")
	}
}

// hunt tries the detectors that take a mutated row, and stops at the first that notices.
func hunt(name string, detectors []*detector) catch {
	for _, d := range detectors {
		if m, ok := d.mutants[name]; ok && takesAny(d.taken, m.Rows) && d.notices(amended(d.system, m.Amendment), m.Rows) {
			return d.by
		}
	}
	return survives
}

func takesAny(taken fsmtest.Coverage, rows []string) bool {
	return slices.ContainsFunc(rows, func(row string) bool { return taken[row] > 0 })
}

func amended(s fsm.System, a fsm.Amendment) fsm.System {
	s.Amendments = append(slices.Clip(s.Amendments), a)
	return s
}

// tablesOf is the same for systems that have the same tables.
func tablesOf(s fsm.System) string {
	key := fmt.Sprint(s.Edition.Name, s.Choices)
	for _, a := range s.Amendments {
		key += " " + a.Name
	}
	return key
}

var knownMutants = map[string]map[string]fsm.Mutant{}

// mutantsOf gives the mutants of every table but the environment's, by name.
func mutantsOf(t *testing.T, s fsm.System) map[string]fsm.Mutant {
	t.Helper()
	key := tablesOf(s)
	if knownMutants[key] == nil {
		tables, err := s.Tables()
		require.NoError(t, err)
		knownMutants[key] = map[string]fsm.Mutant{}
		for _, table := range slices.DeleteFunc(tables, func(t *fsm.Table) bool { return t.Environment }) {
			for _, m := range table.Mutants() {
				knownMutants[key][m.Name] = m
			}
		}
	}
	return knownMutants[key]
}

// everyMutant gives the kind of each mutant of each edition, option of a reading and correction
// by 3GPP, whether or not any test reaches it. This project's repairs are not 3GPP's tables.
func everyMutant(t *testing.T) map[string]string {
	t.Helper()
	scenario, err := model.Lookup("inter-sgsn-rau")
	require.NoError(t, err)
	kinds := map[string]string{}
	add := func(s fsm.System) {
		for name, m := range mutantsOf(t, s) {
			kinds[name] = m.Kind
		}
	}
	asked := map[string]bool{}
	for _, edition := range scenario.Editions() {
		s := mustOpen(t, scenario.Name+" edition="+edition)
		add(s)
		for _, r := range slices.DeleteFunc(slices.Clone(s.Readings), func(r fsm.Reading) bool { return asked[r.Name] }) {
			asked[r.Name] = true
			for _, o := range r.Options[1:] {
				s.Choices = map[string]string{r.Name: o.Name}
				add(s)
			}
		}
	}
	for _, a := range gmm.Corrections() {
		add(mustOpen(t, scenario.Name+" "+a.Name))
	}
	return kinds
}

// transcriptDetectors groups the cases by their tables, the largest group first.
func transcriptDetectors(t *testing.T) []*detector {
	t.Helper()
	type played struct {
		transcript.Case
		start fsm.Model
		taken fsmtest.Coverage
	}
	var detectors []*detector
	groups, starts, shared := map[string][]played{}, map[string]fsm.Model{}, map[string]*detector{}
	rows := map[*detector]fsm.Model{}
	for _, path := range transcriptFiles(t) {
		cases, err := transcript.Read(path)
		require.NoError(t, err)
		for _, c := range cases {
			words := strings.Join(c.Scenario, " ")
			s := mustOpen(t, words)
			s.Properties = nil
			if _, ok := starts[words]; !ok {
				starts[words], err = s.Build()
				require.NoError(t, err)
			}
			key := tablesOf(s)
			if shared[key] == nil {
				shared[key] = &detector{by: byTranscript, system: s, mutants: mutantsOf(t, s), taken: fsmtest.Coverage{},
					notices: func(s fsm.System, rows []string) bool {
						m, err := s.Build()
						return assert.NoError(t, err) && slices.ContainsFunc(groups[key], func(c played) bool {
							if !takesAny(c.taken, rows) {
								return false
							}
							text, _, _ := c.Play(m, c.start)
							return differs(text, c.Text)
						})
					}}
				detectors, rows[shared[key]] = append(detectors, shared[key]), starts[words]
			}
			text, taken, err := c.Play(rows[shared[key]], starts[words])
			require.NoError(t, err)
			require.Equal(t, c.Text, text, "%s must pass before it can catch anything", c)
			groups[key] = append(groups[key], played{c, starts[words], taken})
			maps.Copy(shared[key].taken, taken)
		}
	}
	slices.SortStableFunc(detectors, func(a, b *detector) int { return len(b.taken) - len(a.taken) })
	return detectors
}

// searchDetectors gives the small searches of the default report, smallest first.
func searchDetectors(t *testing.T) []*detector {
	t.Helper()
	if *mutateStates == 0 {
		return nil
	}
	var detectors []*detector
	states := map[*detector]int64{}
	for _, scenario := range properties.Survey() {
		s, err := properties.System(scenario)
		require.NoError(t, err)
		before, err := fsm.Check(t.Context(), s, fsm.Options{MaxStates: *mutateStates})
		require.NoError(t, err)
		if !before.Complete {
			continue
		}
		d := &detector{by: byVerdict, system: s, mutants: mutantsOf(t, s), taken: fsmtest.Coverage{}, notices: func(s fsm.System, _ []string) bool {
			after, err := fsm.Check(t.Context(), s, fsm.Options{Workers: 1, MaxStates: 4 * *mutateStates})
			return assert.NoError(t, err) && !slices.EqualFunc(before.Properties, after.Properties, func(was, is fsm.Outcome) bool {
				// A search that is merely cut short has caught nothing.
				return was.Verdict == is.Verdict || is.Verdict == fsm.Undecided && !after.Complete
			})
		}}
		for _, row := range before.Taken {
			d.taken[row]++
		}
		detectors, states[d] = append(detectors, d), before.States
	}
	slices.SortStableFunc(detectors, func(a, b *detector) int { return cmp.Compare(states[a], states[b]) })
	return detectors
}
