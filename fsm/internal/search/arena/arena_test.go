package arena

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnArrayKeepsItsContentsAsItGrows(t *testing.T) {
	b := NewBudget(0)
	var a Array[uint32]
	defer a.Free(b)
	for n := 1; n <= 3*hugePage; n *= 3 {
		require.NoError(t, a.Grow(b, n))
		require.Zero(t, a.All[n-1])
		a.All[n-1] = uint32(n)
	}
	for n := 1; n <= 3*hugePage; n *= 3 {
		assert.EqualValues(t, n, a.All[n-1])
	}
}

func TestABudgetRefusesWhatExceedsItUntilMemoryIsFreed(t *testing.T) {
	b := NewBudget(1000)
	var first, second Array[uint64]
	require.NoError(t, first.Grow(b, 100))
	require.ErrorIs(t, second.Grow(b, 100), ErrFull)
	first.Free(b)
	require.NoError(t, second.Grow(b, 100))
	second.Free(b)
	assert.Zero(t, held.Load())
}

func TestBudgetsShareTheMachine(t *testing.T) {
	first, second, most := NewBudget(0), NewBudget(1<<62), machineLimit()/4*3
	require.NoError(t, first.Spend(most))
	defer first.Refund(most)
	assert.ErrorIs(t, second.Spend(most), ErrFull)
}
