package findings

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Survey searches each subject under the readings that matter to it, and derives the findings.
// An error means that a subject is invalid. A limit or the end of ctx gives an incomplete Report.
func Survey(ctx context.Context, subjects []Subject, o Options) (*Report, error) {
	v := newSurveyor(o)
	sweeps, err := v.sweepAll(ctx, subjects)
	if err != nil {
		return nil, err
	}
	return v.report(ctx, subjects, sweeps)
}

// surveyor shares the cores between searches.
type surveyor struct {
	Options
	workers int
	// room is held for reading by each small search, and for writing by a large one.
	room    sync.RWMutex
	telling sync.Mutex
}

func newSurveyor(o Options) *surveyor {
	o.Search.Progress = nil
	return &surveyor{Options: o, workers: cmp.Or(max(o.Search.Workers, 0), runtime.GOMAXPROCS(0))}
}

func (v *surveyor) tell(format string, args ...any) {
	if v.Progress != nil {
		v.telling.Lock()
		defer v.telling.Unlock()
		v.Progress(fmt.Sprintf(format, args...))
	}
}

// smallSearch is the number of states up to which searches run side by side, on a core each.
const smallSearch = 1_000_000

// check runs a search. One that turns out large starts again alone, with all the cores and memory.
func (v *surveyor) check(ctx context.Context, s fsm.System) (*fsm.Result, error) {
	if v.workers > 1 && v.Search.MaxMemory == 0 {
		small := v.Search
		small.Workers, small.MaxStates = 1, min(cmp.Or(small.MaxStates, smallSearch), smallSearch)
		v.room.RLock()
		r, err := fsm.Check(ctx, s, small)
		v.room.RUnlock()
		if err != nil || r.Complete || ctx.Err() != nil || small.MaxStates == v.Search.MaxStates || r.States < smallSearch/2 {
			return r, err
		}
	}
	v.room.Lock()
	defer v.room.Unlock()
	return fsm.Check(ctx, s, v.Search)
}

// each calls do for 0 to n-1, on all the workers, and returns the error of the lowest that failed.
func (v *surveyor) each(n int, do func(i int) error) error {
	var next atomic.Int64
	var wg sync.WaitGroup
	errs := make([]error, n)
	for range min(v.workers, n) {
		wg.Go(func() {
			for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
				errs[i] = do(i)
			}
		})
	}
	wg.Wait()
	return cmp.Or(errs...)
}

func (v *surveyor) sweepAll(ctx context.Context, subjects []Subject) ([]*sweep, error) {
	sweeps := make([]*sweep, len(subjects))
	return sweeps, v.each(len(subjects), func(i int) (err error) {
		v.tell("searching %d of %d: %s", i+1, len(subjects), subjects[i].label())
		sweeps[i], err = v.sweep(ctx, &subjects[i])
		return err
	})
}

func (v *surveyor) report(ctx context.Context, subjects []Subject, sweeps []*sweep) (*Report, error) {
	d, err := v.derive(subjects, sweeps)
	if err != nil {
		return nil, err
	}
	v.findFixes(ctx, d.causes)
	r := &Report{Format: Format, Complete: d.complete(), Caveats: d.caveats(), Findings: []Finding{}}
	if ctx.Err() != nil {
		r.Complete, r.Caveats = false, append(r.Caveats, "The run was stopped early, so not every repair was tried.")
	}
	for _, c := range d.causes {
		if c.harmless {
			r.Harmless = append(r.Harmless, c.Finding)
		} else {
			r.Findings = append(r.Findings, c.Finding)
		}
	}
	r.Findings = append(r.Findings, v.Editorials...)
	for _, s := range d.studies {
		r.Checked = append(r.Checked, s.checked())
	}
	return r, nil
}

// derivation is what the sweeps of some subjects come to.
type derivation struct {
	studies []*study
	// causes is ranked.
	causes []*cause
}

func (v *surveyor) derive(subjects []Subject, sweeps []*sweep) (*derivation, error) {
	if len(subjects) == 0 {
		return nil, errors.New("there is nothing to search")
	}
	d := &derivation{studies: make([]*study, len(subjects))}
	err := v.each(len(subjects), func(i int) (err error) {
		v.tell("analysing %d of %d: %s", i+1, len(subjects), subjects[i].label())
		d.studies[i], err = newStudy(i, &subjects[i], sweeps[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	d.causes = slices.Concat(mergeViolations(d.studies), mergeHoles(d.studies))
	for _, c := range d.causes {
		c.describe()
	}
	if v.Whole && d.complete() {
		d.causes = append(d.causes, deadRows(d.studies)...)
	}
	rank(d.causes)
	tellApart(d.causes)
	return d, nil
}

func (d *derivation) complete() bool {
	return !slices.ContainsFunc(d.studies, func(s *study) bool { return s.cutShort() != nil })
}
