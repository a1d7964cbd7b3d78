package findings

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// Shard is a share of a survey's searches. It can be stored as JSON, which only the same version reads.
type Shard struct{ data shardJSON }

type shardJSON struct {
	Format int `json:"format"`
	Index  int `json:"shard"`
	Count  int `json:"of"`
	// Survey is a digest of all that the searches depend on.
	Survey string   `json:"survey"`
	Sweeps []*sweep `json:"sweeps"`
}

// MarshalJSON writes the shard.
func (s Shard) MarshalJSON() ([]byte, error) { return json.Marshal(s.data) }

// UnmarshalJSON reads what MarshalJSON writes.
func (s *Shard) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, &s.data); err != nil {
		return err
	} else if s.data.Format != Format || s.data.Index < 1 || s.data.Index > s.data.Count {
		return errors.New("not a shard")
	}
	return nil
}

// Complete says that none of the shard's searches was cut short.
func (s Shard) Complete() bool {
	return !slices.ContainsFunc(s.data.Sweeps, func(w *sweep) bool { return w.cutShort() != nil })
}

// SurveyShard runs the searches of share index, from 1, out of count.
func SurveyShard(ctx context.Context, subjects []Subject, o Options, index, count int) (Shard, error) {
	if index < 1 || index > count {
		return Shard{}, fmt.Errorf("there is no shard %d of %d", index, count)
	}
	var share []Subject
	for i, s := range subjects {
		if i%count == index-1 {
			share = append(share, s)
		}
	}
	sweeps, err := newSurveyor(o).sweepAll(ctx, share)
	return Shard{shardJSON{Format, index, count, digest(subjects, o), sweeps}}, err
}

// Merge gives the report that [Survey] would, from all the shards of the same subjects and
// options, in any order. It runs only the searches that try repairs.
func Merge(ctx context.Context, subjects []Subject, o Options, shards []Shard) (*Report, error) {
	if len(shards) == 0 {
		return nil, errors.New("there are no shards to merge")
	}
	count, want := shards[0].data.Count, digest(subjects, o)
	byIndex := map[int][]*sweep{}
	for _, s := range shards {
		name := fmt.Sprintf("shard %d/%d", s.data.Index, s.data.Count)
		if _, twice := byIndex[s.data.Index]; s.data.Count != count {
			return nil, fmt.Errorf("%s does not belong with shards out of %d", name, count)
		} else if twice {
			return nil, fmt.Errorf("%s is given twice", name)
		} else if s.data.Survey != want {
			return nil, fmt.Errorf("%s was made with other scenarios, flags or tables", name)
		}
		byIndex[s.data.Index] = s.data.Sweeps
	}
	for i := 1; i <= max(count, 1); i++ {
		if _, ok := byIndex[i]; !ok {
			return nil, fmt.Errorf("shard %d/%d is missing", i, count)
		}
	}
	sweeps := make([]*sweep, len(subjects))
	for i := range subjects {
		share := byIndex[i%count+1]
		if i/count >= len(share) || !share[i/count].fits(&subjects[i]) {
			return nil, fmt.Errorf("shard %d/%d is damaged", i%count+1, count)
		}
		sweeps[i] = share[i/count]
	}
	return newSurveyor(o).report(ctx, subjects, sweeps)
}

// fits reports whether a sweep that was read from a file has the shape of one of the subject.
func (w *sweep) fits(s *Subject) bool {
	return w != nil && len(w.Searches) > 0 &&
		!slices.ContainsFunc(slices.Concat(w.Searches, w.Mixed), func(o *search) bool {
			return o == nil || len(o.Verdicts) != len(s.System.Properties)
		}) &&
		!slices.ContainsFunc(w.Holes, func(h hole) bool {
			return h.Search < 0 || h.Search >= len(w.Searches) || h.Rows != nil && len(h.Rows) != 2
		})
}

func digest(subjects []Subject, o Options) string {
	h := sha256.New()
	fmt.Fprintln(h, o.Search.MaxStates, o.Search.NoReduce, cmp.Or(o.SweepStates, DefaultSweepStates))
	for _, s := range subjects {
		fmt.Fprintln(h, s.Scenario, s.edition(), s.Command, s.System.Bounds, s.System.Choices)
		for _, r := range rowsOf(s.System) {
			fmt.Fprintln(h, r.ID, Describe(r.Row))
		}
		for _, p := range s.System.Properties {
			fmt.Fprintln(h, p.Name, p.Kind, p.When, p.Holds, p.Takes)
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}
