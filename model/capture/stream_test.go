package capture

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatIsKeptDoesNotGrowWithTheMessages(t *testing.T) {
	const subscribers = 3
	st := newStream(&output{ctx: t.Context(), each: func(Record) error { return nil }})
	for n := range 2 * lookahead {
		s := &sighting{frame: n + 1, time: time.Duration(n) * time.Second, name: rauAccept, from: party{sgsn, "a"}, to: party{role: ms}, link: iu}
		s.hintPTMSI(otherwise, fmt.Sprintf("%08d", n), "area")
		s.hintPTMSI(assign, fmt.Sprintf("%08d", n+subscribers), "area")
		s.hint(assign, connectionKey, fmt.Sprint(n))
		st.take(s)
		require.NoError(t, st.drain(lookahead))
	}
	assert.Len(t, st.out.Subscribers, subscribers)
	assert.Len(t, st.waiting, lookahead)
	assert.Len(t, st.holders, subscribers*3*keysKept)
}
