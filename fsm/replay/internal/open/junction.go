package open

import (
	"encoding/binary"
	"slices"
)

// junctions joins the paths that have the same signals left to take. Without it, a
// transition of many rows would have as many paths as their choices have combinations.
type junctions struct {
	index map[string]*junction
	queue []*junction
	key   []byte
}

type junction struct {
	path
	queued bool
}

// meet has a path wait for its next signal, unless one that covers it has been there.
func (js *junctions) meet(p *path, control *cube) {
	key := append(js.key[:0], byte(bit(p.gap)), byte(bit(p.acted)))
	for i, word := range p.cube {
		if control[i] != 0 {
			key = binary.AppendUvarint(key, word&control[i])
		}
	}
	for _, m := range p.sent {
		key = appendEvent(key, m.event, m.to, m.args)
	}
	for _, s := range p.signals {
		key = appendEvent(key, s.event, 0, s.args)
	}
	if len(p.rows) > 0 {
		key = append(key, p.rows[0].source.ID...)
	}
	js.key = key
	j := js.index[string(key)]
	switch {
	case j == nil:
		if js.index == nil {
			js.index = map[string]*junction{}
		}
		j = &junction{path: *p}
		js.index[string(key)] = j
	case j.covers(&p.cube) && j.started&^p.started == 0 && j.firings <= p.firings:
		return
	default:
		j.absorb(p)
	}
	if !j.queued {
		j.queued, js.queue = true, append(js.queue, j)
	}
}

func (js *junctions) next() (path, bool) {
	if len(js.queue) == 0 {
		return path{}, false
	}
	j := js.queue[0]
	js.queue, j.queued = js.queue[1:], false
	return j.path, true
}

func appendEvent(key []byte, e *event, to values, args []values) []byte {
	key = binary.AppendUvarint(append(append(key, e.name...), 0), uint64(to))
	for _, a := range args {
		key = binary.AppendUvarint(key, uint64(a))
	}
	return key
}

// alike reports whether two paths through one row have sent and raised the same.
func (p *path) alike(q path) bool {
	return slices.EqualFunc(p.signals, q.signals, func(a, b signal) bool { return a.event == b.event && slices.Equal(a.args, b.args) }) &&
		slices.EqualFunc(p.sent, q.sent, func(a, b output) bool { return a.event == b.event && a.to == b.to && slices.Equal(a.args, b.args) })
}

// absorb makes p stand for q too.
func (p *path) absorb(q *path) {
	p.join(&q.cube)
	p.started, p.firings = p.started&q.started, min(p.firings, q.firings)
	if len(q.rows) < len(p.rows) {
		p.rows = q.rows
	}
}
