package fsm_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gmmcheck/gmmcheck/fsm"
)

func TestMayFollow(t *testing.T) {
	cause, soft := fsm.UpTo(9).Field("cause"), fsm.Bool.Field("soft")
	ready := fsm.Bool.Var("node", "ready")
	refused, other := fsm.NewSignal("refused", cause, soft), fsm.NewSignal("other")
	for _, c := range []struct {
		raise fsm.Effect
		guard fsm.Cond
		want  bool
	}{
		{other.Raise(), nil, false},
		{fsm.When(ready, refused.Raise()), nil, true},
		{refused.Raise(), soft, false},
		{refused.Raise(), fsm.Not(soft).Named("hard"), true},
		{refused.Raise(soft.From(ready)), soft, true},
		{refused.Raise(cause.With(3)), cause.Is(3, 6), true},
		{refused.Raise(cause.With(3)), fsm.All(ready, cause.IsNot(3)), false},
		{refused.Raise(cause.With(3)), fsm.Any(ready, cause.Is(6)), true},
		{refused.Raise(cause.With(3)), fsm.Not(fsm.Any(ready, cause.Is(3))), false},
	} {
		row := fsm.Row{On: refused, If: c.guard}
		assert.Equal(t, c.want, row.MayFollow(fsm.Row{Do: c.raise}), "%s, then if %s", c.raise, row.Guard())
	}
}
