package gen

import (
	"slices"
	"unicode/utf8"
)

// Estimates, in points, of a laptop's width and of the room between neighbours.
const screen, gap = 900, 25

// fit keeps the diagram within a laptop's width, as far as it can. It staggers the labels
// where they crowd, or runs from left to right where the boxes do.
func (d *Diagram) fit() {
	d.shelve()
	boxes, labels := d.widths(d.boxes)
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

// shelve puts parts of the diagram that no arrow joins below each other, where they would not fit side by side.
func (d *Diagram) shelve() {
	var above, lowest *box // the lowest box of the last shelf, and of this one
	used := 0
	for _, part := range d.parts() {
		width := d.widthOf(part)
		if used += width; used > screen && lowest != nil {
			above, used = lowest, width
		}
		first := slices.MinFunc(part, byLevel)
		shift := -first.level
		if above != nil {
			first.below, shift = above, shift+above.level+1
		}
		for _, b := range part {
			if b.level += shift; lowest == nil || b.level > lowest.level {
				lowest = b
			}
		}
	}
}

func byLevel(a, b *box) int { return a.level - b.level }

// parts groups the boxes that arrows join, the largest group first.
func (d *Diagram) parts() [][]*box {
	var parts [][]*box
	for _, b := range d.boxes {
		if slices.Contains(slices.Concat(parts...), b) {
			continue
		}
		part := []*box{b}
		for i := 0; i < len(part); i++ {
			part = appendNew(part, d.neighbours(part[i], d.boxes)...)
		}
		parts = append(parts, part)
	}
	slices.SortStableFunc(parts, func(a, b []*box) int { return len(b) - len(a) })
	return parts
}

// widths lists, for each level, the widths of some boxes and of the labels that hang from them.
func (d *Diagram) widths(some []*box) (boxes, labels [][]int) {
	boxes, labels = make([][]int, len(d.boxes)), make([][]int, len(d.boxes))
	for _, b := range some {
		boxes[b.level] = append(boxes[b.level], b.width()+gap)
	}
	for _, a := range d.arrows {
		if slices.Contains(some, a.from) {
			labels[a.level()] = append(labels[a.level()], a.width()+gap)
		}
	}
	return boxes, labels
}

func (d *Diagram) widthOf(part []*box) int {
	widest := 0
	for _, row := range slices.Concat(d.widths(part)) {
		widest = max(widest, sum(row))
	}
	return widest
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
			if a.from == b && len(a.captions) > 0 {
				visit(a.to)
			}
		}
		order = slices.Insert(order, 0, b)
	}
	if d.start != nil {
		visit(d.start)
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
			b.level = slices.MinFunc(later, byLevel).level - 1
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
	if b.cluster != top {
		width = max(width+gap, 8*utf8.RuneCountInString(lastPart(b.cluster)))
	}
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
