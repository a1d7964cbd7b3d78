package capture

import "strconv"

// Place is a line of a trace file or a frame of a capture, counted from 1.
type Place struct {
	Number int
	Frame  bool
}

// String gives "line 4" or "frame 37".
func (p Place) String() string {
	if p.Frame {
		return "frame " + strconv.Itoa(p.Number)
	}
	return "line " + strconv.Itoa(p.Number)
}
