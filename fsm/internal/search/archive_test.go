package search

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

func TestArchiveGivesBackEachStateAtTheLatestWidth(t *testing.T) {
	word := rapid.Custom(func(t *rapid.T) (w uint64) {
		for range 8 {
			w = w<<8 | rapid.SampledFrom([]uint64{0, 0, 1, 0x80, 0xff}).Draw(t, "byte")
		}
		return w
	})
	rapid.Check(t, func(t *rapid.T) {
		const widest = 3
		var a archive
		var want []packed
		budget := arena.NewBudget(0)
		defer a.data.Free(budget)
		defer a.blocks.Free(budget)
		for words := 1; words <= widest; words++ {
			n := words * blockStates * rapid.IntRange(0, 2).Draw(t, "blocks")
			states := rapid.SliceOfN(word, n, n).Draw(t, "states")
			var e encoded
			e.encode(states, words)
			require.NoError(t, a.add(budget, len(want)/blockStates, &e))
			for s := range slices.Chunk(states, words) {
				want = append(want, slices.Concat(s, make(packed, widest-words)))
			}
		}
		for id, s := range want {
			require.Equal(t, s, a.read(uint32(id), packed{7, 7, 7}))
		}
	})
}
