package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPublishedStateCounts(t *testing.T) {
	for args, states := range map[string]string{"3": "288", "5 1": "8832", "5 8": "8832", "7 2": "296448"} {
		var out strings.Builder
		require.NoError(t, run(t.Context(), strings.Fields(args), &out))
		assert.Equal(t, states+"\n", out.String(), args)
	}
}

func TestBadArgumentsGetTheUsage(t *testing.T) {
	for _, args := range []string{"", "0", "three", "65", "3 -1", "3 1 1"} {
		assert.ErrorIs(t, run(t.Context(), strings.Fields(args), &strings.Builder{}), errUsage, args)
	}
}

func BenchmarkNineManagers(b *testing.B) {
	for _, workers := range []string{"1", "2"} {
		b.Run("workers="+workers, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, run(b.Context(), []string{"9", workers}, &strings.Builder{}))
			}
		})
	}
}
