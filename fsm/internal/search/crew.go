package search

import (
	"runtime"
	"sync/atomic"
	"time"
)

// crew runs the short phases of a batch, each worker on a goroutine of its own.
type crew struct {
	hands []*hand
}

type hand struct {
	job         func()
	start, done gate
}

// each calls job for every worker of the team at once, and waits for all.
func (c *crew) each(team []*worker, job func(*worker)) {
	for len(c.hands) < len(team)-1 {
		h := &hand{start: newGate(), done: newGate()}
		c.hands = append(c.hands, h)
		go func() {
			for h.start.wait(); h.job != nil; h.start.wait() {
				h.job()
				h.done.open()
			}
		}()
	}
	for i, w := range team[1:] {
		c.hands[i].job = func() { job(w) }
		c.hands[i].start.open()
	}
	job(team[0])
	for i := range team[1:] {
		c.hands[i].done.wait()
	}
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
