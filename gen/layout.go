package gen

import (
	"slices"
	"unicode/utf8"
)

// sideways reports whether the diagram should run from left to right, since
// from the top down it would be too wide for a laptop and wider than it need be.
// The widths are estimates, in points.
func (d *Diagram) sideways() bool {
	const screen, gap = 1000, 25
	rows := make([][]int, 2*len(d.boxes))
	for _, b := range d.boxes {
		rows[2*b.level] = append(rows[2*b.level], b.width()+gap)
	}
	for _, a := range d.arrows {
		row := 2*min(a.from.level, a.to.level) + 1
		rows[row] = append(rows[row], a.width()+gap)
	}
	var down, across int
	for _, widths := range rows {
		sum := 0
		for _, w := range widths {
			sum += w
		}
		down, across = max(down, sum), across+slices.Max(append(widths, 0))
	}
	return down > screen && across < down
}

// setLevels ranks the boxes so that the two ends of an arrow differ, and arrows are short.
func (d *Diagram) setLevels() {
	var order []*box // each box before those that it leads to, cycles aside
	seen := map[*box]bool{}
	var visit func(*box)
	visit = func(b *box) {
		if seen[b] {
			return
		}
		seen[b] = true
		for _, a := range d.arrows {
			if a.from == b {
				visit(a.to)
			}
		}
		order = slices.Insert(order, 0, b)
	}
	for _, b := range d.boxes {
		visit(b)
	}
	for i, b := range order {
		for _, earlier := range d.neighbours(b, order[:i]) {
			b.level = max(b.level, earlier.level+1)
		}
	}
	for i, b := range slices.Backward(order) {
		if later := d.neighbours(b, order[i+1:]); len(later) > len(d.neighbours(b, order[:i])) {
			b.level = slices.MinFunc(later, func(x, y *box) int { return x.level - y.level }).level - 1
		}
	}
}

// neighbours lists the boxes among some that an arrow joins to b, either way.
func (d *Diagram) neighbours(b *box, among []*box) []*box {
	return slices.DeleteFunc(slices.Clone(among), func(o *box) bool {
		return !slices.ContainsFunc(d.arrows, func(a *arrow) bool { return a.from == b && a.to == o || a.from == o && a.to == b })
	})
}

func (b *box) width() int {
	width := b.stays.width()
	for _, line := range b.heading {
		width = max(width, 8*utf8.RuneCountInString(line))
	}
	return width
}

func (l *label) width() int {
	longest := 0
	for _, c := range l.captions {
		longest = max(longest, len(c.event), len(c.guard), len(c.text), len(c.action))
	}
	return 5 * min(longest, labelLength)
}
