package msg

import "github.com/gmmcheck/gmmcheck/fsm"

var (
	// Numbers is the domain of request numbers: one for the start, and one for each move.
	Numbers = fsm.UpTo(63)
	// Number orders the MS's requests. No text has it: the ordered-updates amendment adds it to messages.
	Number = Numbers.Field("number")
)
