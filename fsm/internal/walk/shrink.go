package walk

import "slices"

// thorough is the length up to which Shrink tries the edits that cost a replay for each pair of moves.
const thorough = 40

type shrinker[R Run] struct {
	start func() R
	best  []Move
	run   R
}

// Shrink returns a failed run no longer than the given one, which the moves made.
// No move can be left out of it; if it is short, no two can, and no other move in the place of one shortens it.
func Shrink[R Run](start func() R, failed R, moves []Move) R {
	s := &shrinker[R]{start, moves, failed}
	for s.cut() || len(s.best) <= thorough && (s.cutPair() || s.substitute()) {
		continue
	}
	return s.run
}

func (s *shrinker[R]) cut() (shrunk bool) {
	for size := (len(s.best) + 1) / 2; size > 0; size /= 2 {
		for i := 0; i+size <= len(s.best); {
			if s.try(slices.Concat(s.best[:i], s.best[i+size:])) {
				shrunk = true
			} else {
				i += size
			}
		}
	}
	return shrunk
}

func (s *shrinker[R]) cutPair() bool {
	for j := range s.best {
		for i := range j {
			if s.try(slices.Concat(s.best[:i], s.best[i+1:j], s.best[j+1:])) {
				return true
			}
		}
	}
	return false
}

func (s *shrinker[R]) substitute() bool {
	r := s.start()
	for i, m := range s.best {
		moves := r.Moves()
		for _, other := range moves {
			if other != m && s.try(slices.Concat(s.best[:i], []Move{other}, s.best[i+1:])) {
				return true
			}
		}
		at := slices.Index(moves, m)
		if at < 0 {
			break
		}
		r.Take(at)
	}
	return false
}

// try keeps the script's run if it fails sooner than the best.
func (s *shrinker[R]) try(script []Move) bool {
	for _, patient := range []bool{false, true} {
		r := s.start()
		if taken := replay(r, script, patient, len(s.best)-1); r.Failed() && len(taken) < len(s.best) {
			s.best, s.run = taken, r
			return true
		}
	}
	return false
}

// replay follows the script as far as it still fits, then lets the system settle. It skips
// a move that cannot be made, though if it is patient it first lets the system make those it owes.
func replay(r Run, script []Move, patient bool, limit int) []Move {
	var taken []Move
	for len(taken) < limit && !r.Failed() {
		moves := r.Moves()
		owed, i := slices.IndexFunc(moves, func(m Move) bool { return m.Owed }), -1
		for i < 0 && len(script) > 0 {
			if i = nearest(moves, script[0]); i < 0 && patient && owed >= 0 && !script[0].Owed {
				break
			}
			script = script[1:]
		}
		if i < 0 {
			i = owed
		}
		if i < 0 {
			break
		}
		r.Take(i)
		taken = append(taken, moves[i])
	}
	return taken
}

func nearest(moves []Move, want Move) int {
	if i := slices.Index(moves, want); i >= 0 {
		return i
	}
	return slices.IndexFunc(moves, func(m Move) bool { return m.Cause == want.Cause && m.Index == want.Index })
}
