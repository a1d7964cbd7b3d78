package gmm

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

var (
	number     = msg.Numbers.Var(ms.Role, "request number")
	numberedIn = msg.RAs.Var(ms.Role, "RA of the last request")
)

// NumberRequests is the MS's part of ordered-updates. Requests from one visit to an RA share a number.
func NumberRequests() []fsm.Change {
	current := fsm.If(numberedIn.Eq(ms.Cell), number, number.Plus(1)).Named("the number of this visit")
	return []fsm.Change{
		fsm.Carry(msg.AttachRequest, ms.Role, msg.Number.From(current)),
		fsm.Carry(msg.RAURequest, ms.Role, msg.Number.From(current)),
		fsm.Extend(fsm.Do(number.Copy(current), numberedIn.Copy(ms.Cell)).Named("store the request number"),
			"attach-normal", "attach-combined", "rau-normal", "rau-combined"),
		fsm.Restrict(msg.Number.Eq(number).Named("it answers the last request"), answerRows()...),
	}
}

// answerRows lists the rows that take the answer to an attach or an update.
func answerRows() []string {
	var ids []string
	for _, r := range Table.Rows {
		if !r.Otherwise && slices.Contains([]fsm.Event{msg.AttachAccept, msg.AttachReject, msg.RAUAccept, msg.RAUReject}, r.On) {
			ids = append(ids, r.ID)
		}
	}
	return ids
}
