package main

import (
	"fmt"
	"io"

	"github.com/dustin/go-humanize"
)

func mebibytes(n int64) string {
	if n == 0 {
		return "not measured"
	}
	return humanize.Comma(n>>20) + " MiB"
}

func printComparisons(w io.Writer, rows []comparison) {
	fmt.Fprintln(w, "| Work | States | SPIN | 1 worker | 2 workers | SPIN's state | SPIN's peak | Our peak |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, r := range rows {
		fmt.Fprintf(w, "| %s | %s | %.2f s |", r.title, humanize.Comma(r.states), r.spin.wall.Seconds())
		for _, c := range r.ours {
			fmt.Fprintf(w, " %.2f s (%.1f ×) |", c.wall.Seconds(), float64(r.spin.wall)/float64(c.wall))
		}
		peak := max(r.ours[0].peak, r.ours[1].peak)
		fmt.Fprintf(w, " %d B | %s | %s", r.stateBytes, mebibytes(r.spin.peak), mebibytes(peak))
		if r.spin.peak > 0 {
			fmt.Fprintf(w, " (%.0f%%)", 100*float64(peak)/float64(r.spin.peak))
		}
		fmt.Fprintln(w, " |")
	}
}

// scaling is the cost of one search.
type scaling struct {
	title  string
	states int64
	cost
}

func printScalings(w io.Writer, rows []scaling) {
	fmt.Fprintln(w, "| Work | States | Time | Time a state | Peak | Peak a state |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|")
	for _, r := range rows {
		fmt.Fprintf(w, "| %s | %s | %.2f s | %d ns | %s | %d B |\n", r.title, humanize.Comma(r.states),
			r.wall.Seconds(), r.wall.Nanoseconds()/r.states, mebibytes(r.peak), r.peak/r.states)
	}
}
