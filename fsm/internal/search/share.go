package search

import "sync/atomic"

// minShare is the least number of states that is worth handing to a worker.
const minShare = 256

// share is a run of the states of a batch, with their successors.
type share struct {
	// The states are from to end; next is the first that is not yet expanded.
	from, next, end int
	transitions     int64
	// successors holds the packed states, in the interpreter's order; ends counts them up to each source.
	successors []uint64
	ends       []uint32
	// marks holds what the graph keeps of each source.
	marks []uint8
	// turned is 1, with a mirror, for each successor that stands for its twin.
	turned []uint8
	claims
	firstEdge int
	_         [64]byte // keeps the next share out of this one's cache lines
}

// deck is the shares of a batch. Workers draw them in order, so each meets its states in order.
type deck struct {
	shares []*share
	// all has the shares of earlier batches too, for their memory.
	all   []*share
	drawn atomic.Int32
	// paused asks all workers to wait for the layout to grow.
	paused atomic.Bool
}

// cut divides the states among a team. The shares get smaller, so that its workers end together.
func (d *deck) cut(from, end, team int) {
	n := 0
	for ; from < end; n++ {
		if n == len(d.all) {
			d.all = append(d.all, &share{})
		}
		size := end - from
		if team > 1 && size >= 2*minShare {
			size = max(minShare, 2*size/(3*team))
		}
		d.all[n].from, d.all[n].end = from, from+size
		from += size
	}
	d.shares = d.all[:n]
	d.rewind()
}

// rewind forgets what was listed, and has the shares drawn again.
func (d *deck) rewind() {
	d.drawn.Store(0)
	for _, s := range d.shares {
		s.next, s.transitions = s.from, 0
		s.successors, s.ends, s.marks, s.turned = s.successors[:0], s.ends[:0], s.marks[:0], s.turned[:0]
	}
}

// draw returns the next share, or nil.
func (d *deck) draw() *share {
	if i := int(d.drawn.Add(1)) - 1; i < len(d.shares) {
		return d.shares[i]
	}
	return nil
}

// bytes estimates the deck's part of the Go heap, garbage included.
func (d *deck) bytes() (bytes int64) {
	for _, s := range d.all {
		bytes += 2 * int64(8*cap(s.successors)+32*cap(s.refs))
	}
	return bytes
}
