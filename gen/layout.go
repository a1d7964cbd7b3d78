package gen

import (
	"slices"
	"unicode/utf8"
)

// Estimates, in points, of a laptop's width and of the room between neighbours.
const screen, gap = 950, 25

// fit keeps the diagram within a laptop's width, as far as it can. It staggers the labels
// where they crowd, or runs from left to right where the boxes do.
func (d *Diagram) fit() {
	boxes, labels := make([][]int, len(d.boxes)), make([][]int, len(d.boxes))
	for _, b := range d.boxes {
		boxes[b.level] = append(boxes[b.level], b.width()+gap)
	}
	for _, a := range d.arrows {
		labels[a.level()] = append(labels[a.level()], a.width()+gap)
	}
	var down, across int
	for level := range boxes {
		down = max(down, sum(boxes[level]))
		across += slices.Max(append(boxes[level], 0)) + slices.Max(append(labels[level], 0))
	}
	d.sideways = down > screen && across < down
	d.tiers = slices.Repeat([]int{1}, len(boxes))
	if d.sideways {
		return
	}
	for level, widths := range labels {
		d.tiers[level] += sum(widths) / screen
	}
	placed := make([]int, len(boxes))
	for _, a := range d.arrows {
		a.tier = placed[a.level()] % d.tiers[a.level()]
		placed[a.level()]++
	}
}

func (a *arrow) level() int { return min(a.from.level, a.to.level) }

// rank counts the rows of boxes and of labels above a box.
func (d *Diagram) rank(b *box) int { return b.level + sum(d.tiers[:b.level]) }

func sum(numbers []int) int {
	total := 0
	for _, n := range numbers {
		total += n
	}
	return total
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
