package naive

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// eventually looks for a state that meets When and from which a fair run never meets Holds.
func (s *search) eventually(p ir.Property) Outcome {
	when := s.where(func(v *vertex) bool { return s.Holds(p.When, v.State, nil) })
	unmet := s.where(func(v *vertex) bool { return !s.Holds(p.Holds, v.State, nil) })
	o := Outcome{Applied: slices.Contains(when, true)}
	doomed := s.fair(unmet)
	for i := range s.graph {
		if doomed[i] && when[i] {
			o.Found, o.Length = true, s.stem(when, doomed)
			break
		}
	}
	return o
}

func (s *search) where(test func(*vertex) bool) []bool {
	set := make([]bool, len(s.graph))
	for i, v := range s.graph {
		set[i] = test(v)
	}
	return set
}

// fair returns the states from which a fair run stays within the set. It is the
// fixed point of Emerson and Lei: drop each state from which, within the set,
// some duty can no longer be met. A run that ends at rest meets them all.
func (s *search) fair(set []bool) []bool {
	rest := s.where(func(v *vertex) bool { return s.Quiescent(v.State) })
	for {
		before := set
		for duty := range s.Duties() {
			meets := make([]bool, len(set))
			for i, v := range s.graph {
				meets[i] = set[i] && (rest[i] || slices.ContainsFunc(v.edges, func(e edge) bool {
					return set[e.to] && (slices.Contains(e.duties, duty) || !s.Owed(duty, v.State))
				}))
			}
			set = s.reaching(meets, set)
		}
		if slices.Equal(before, set) {
			return set
		}
	}
}

// reaching adds to goal the states that have a path to it within a set.
func (s *search) reaching(goal, within []bool) []bool {
	for grew := true; grew; {
		grew = false
		for i, v := range slices.Backward(s.graph) {
			if within[i] && !goal[i] && slices.ContainsFunc(v.edges, func(e edge) bool { return goal[e.to] }) {
				goal[i], grew = true, true
			}
		}
	}
	return goal
}

// recurs reports whether a fair run can stay for ever at the state, or on a cycle through it, within a set.
func (s *search) recurs(state int, within []bool) bool {
	back := s.reaching(s.where(func(v *vertex) bool { return v == s.graph[state] }), within)
	return s.fair(back)[state]
}

// stem measures the shortest run that meets When and then stays among the doomed states until one that recurs.
func (s *search) stem(when, doomed []bool) int {
	seen := make([]bool, len(s.graph))
	var level []int
	for length := 0; ; length++ {
		for i, v := range s.graph {
			if v.depth == length && when[i] {
				level = append(level, i)
			}
		}
		var next []int
		for _, i := range level {
			if seen[i] || !doomed[i] {
				continue
			}
			if seen[i] = true; s.recurs(i, doomed) {
				return length
			}
			for _, e := range s.graph[i].edges {
				next = append(next, e.to)
			}
		}
		level = next
	}
}
