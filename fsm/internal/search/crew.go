package search

import (
	"runtime"
	"sync/atomic"
	"time"
)

// crew runs the short phases of a batch, each member on a goroutine of its own.
type crew struct {
	// size is how many members take part, the caller among them.
	size  int
	hands []*hand
}

type hand struct {
	job         func()
	start, done gate
}

// each calls job for every member at once, and waits for all.
func (c *crew) each(job func(member int)) {
	for len(c.hands) < c.size-1 {
		h := &hand{start: newGate(), done: newGate()}
		c.hands = append(c.hands, h)
		go func() {
			for h.start.wait(); h.job != nil; h.start.wait() {
				h.job()
				h.done.open()
			}
		}()
	}
	for i, h := range c.hands[:c.size-1] {
		h.job = func() { job(i + 1) }
		h.start.open()
	}
	job(0)
	for _, h := range c.hands[:c.size-1] {
		h.done.wait()
	}
}

// divide has whichever member is free do the next of n parts of a job, and waits for all.
func (c *crew) divide(n int, job func(part int)) {
	var taken atomic.Int32
	c.each(func(int) {
		for part := int(taken.Add(1)); part <= n; part = int(taken.Add(1)) {
			job(part - 1)
		}
	})
}

func (c *crew) dismiss() {
	for _, h := range c.hands {
		h.job = nil
		h.start.open()
	}
	c.hands = nil
}

// gate is a semaphore for one waiter. It spins for a moment before it sleeps,
// since waking a thread takes as long as a phase may.
type gate struct {
	count *atomic.Int32
	wake  chan struct{}
}

func newGate() gate { return gate{new(atomic.Int32), make(chan struct{}, 1)} }

func (g gate) open() {
	if g.count.Add(1) <= 0 {
		g.wake <- struct{}{}
	}
}

func (g gate) wait() {
	const patience = 2 * time.Millisecond
	for start := time.Now(); g.count.Load() <= 0 && time.Since(start) < patience; {
		runtime.Gosched() // there may be more workers than cores
	}
	if g.count.Add(-1) < 0 {
		<-g.wake
	}
}
