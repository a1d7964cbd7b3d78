package search

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestFieldTestsAgreeWithTestingEachField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		words := shelf{uint8(rapid.IntRange(0, 63).Draw(t, "bits in use"))}
		var fields []field
		for _, width := range rapid.SliceOfN(rapid.IntRange(1, maxTableWidth), 1, 6).Draw(t, "widths") {
			fields = append(fields, words.allocate(width))
		}
		s := rapid.SliceOfN(rapid.Uint64(), len(words), len(words)).Draw(t, "state")
		var tests fieldTests
		want := false
		for range rapid.IntRange(1, 4).Draw(t, "tests") {
			f := rapid.SampledFrom(fields).Draw(t, "field")
			one := uint64(1) << rapid.OneOf(rapid.Just(f.get(s)), rapid.Uint64Range(0, f.mask)).Draw(t, "content")
			contents := rapid.SampledFrom([]uint64{one, ^one, one | 1}).Draw(t, "contents") & (1<<(f.mask+1) - 1)
			tests.add(f, contents)
			want = want || contents>>f.get(s)&1 != 0
		}
		require.Equal(t, want, tests.met(s))
	})
}
