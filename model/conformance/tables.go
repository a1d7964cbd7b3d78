package conformance

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/replay"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

const edition, networkMode, msMode = "edition", "network-mode", "ms-mode"

// tables is the model as the options leave it.
type tables struct {
	// systems has one entry for each edition that is allowed.
	systems []fsm.System
	// fixed names the settings that the user has fixed.
	fixed []string
}

func newTables(o Options) (*tables, error) {
	// Any scenario would do: each has all the tables, and replay drops the environment's budgets.
	s, err := model.Lookup("inter-sgsn-rau")
	if err != nil {
		return nil, err
	}
	t, editions := &tables{}, s.Editions()
	for _, key := range slices.Sorted(maps.Keys(o.Settings)) {
		name := strings.ToLower(strings.TrimSpace(key))
		if err := s.Set(key, o.Settings[key]); err != nil {
			return nil, err
		} else if !slices.Contains([]string{edition, networkMode, msMode}, name) {
			return nil, fmt.Errorf("%s bounds a search; replay takes only %s, %s and %s", name, edition, networkMode, msMode)
		} else if name == edition {
			editions = []string{s.Get(edition)}
		}
		t.fixed = append(t.fixed, name)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Readings)) {
		if err := s.Read(name, o.Readings[name]); err != nil {
			return nil, err
		} else if strings.Contains(name, "@") {
			return nil, fmt.Errorf("%s: replay holds every node to the same reading; leave out the @", name)
		}
	}
	for _, name := range o.Amendments {
		if err := s.Amend(name); err != nil {
			return nil, err
		}
	}
	var misfit error
	for _, name := range editions {
		system, err := systemOf(s, name)
		if misfit = cmp.Or(misfit, err); err == nil {
			t.systems = append(t.systems, system)
		}
	}
	if len(t.systems) == 0 {
		return nil, misfit
	}
	return t, nil
}

// systemOf fails if an amendment does not fit the edition.
func systemOf(s model.Scenario, name string) (fsm.System, error) {
	// A trace may begin in any state that the start leads to, and only this start has radio access bearers.
	start := "new"
	if name == "umts" {
		start = "connected"
	}
	if err := errors.Join(s.Set(edition, name), s.Set("start", start)); err != nil {
		return fsm.System{}, err
	}
	system, err := s.System()
	if err == nil && len(system.Amendments) > 0 {
		_, err = system.Tables()
	}
	return system, err
}

func (t *tables) bench(role Role) (*bench, error) {
	b := &bench{role: role, node: strings.ToUpper(string(role)), known: map[string]translation{}}
	o, systems, more := sgsnOptions(), slices.Clone(t.systems), sgsn.Latitude()
	if role == MS {
		// The editions differ only in the network.
		o, systems, more = t.msOptions(), systems[:1], t.elsewhere()
	}
	for i := range systems {
		systems[i].Amendments = append(slices.Clip(systems[i].Amendments), more)
	}
	o.Link, o.Shows, o.Optional = linkOf, b.shows, []string{msg.GMMStatus.String()}
	// No trace need show the numbers that the ordered-updates amendment adds.
	o.Free = append(o.Free, "request number", "latest request number")
	var err error
	b.judge, err = replay.New(o, systems...)
	return b, err
}

func (t *tables) msOptions() replay.Options {
	o := replay.Options{
		Node:  msg.MS,
		Apart: []string{gmm.Table.Name},
		// An MS changes between GSM and UMTS, and uses session management, with nothing to show for it.
		Free: names(ms.Access, gmm.Connected, gmm.PDPActive, ms.UplinkPending, ms.WrongKey, gmm.BadSignature),
	}
	if slices.Contains(t.fixed, networkMode) {
		o.Fixed = append(o.Fixed, ms.NetworkMode.String())
	}
	if slices.Contains(t.fixed, msMode) {
		o.Fixed = append(o.Fixed, ms.Mode.String())
	}
	return o
}

// elsewhere lets the MS leave the model's one PLMN, in which every cell is alike.
func (t *tables) elsewhere() fsm.Amendment {
	role := env.Table.Role
	effects := []fsm.Effect{ms.ForbiddenPLMN.Reset(), ms.ForbiddenForGPRS.Reset(), ms.Cell.Copy(msg.RAs.Var(role, "next cell").At(msg.Env))}
	if !slices.Contains(t.fixed, networkMode) {
		effects = append(effects, ms.NetworkMode.Copy(ms.NetworkModes.Var(role, "next network mode").At(msg.Env)))
	}
	if !slices.Contains(t.fixed, msMode) {
		effects = append(effects, ms.Mode.Copy(ms.Modes.Var(role, "next MS mode").At(msg.Env)))
	}
	return fsm.Amendment{Name: "elsewhere", Changes: []fsm.Change{fsm.Add(env.Table, fsm.Row{
		ID: "move-elsewhere", May: true, Do: fsm.Do(append(effects, ms.NewRA.Raise())...).At(msg.MS), Procedure: "moves",
		Text: "the MS moves to a cell of another PLMN or with another mode of operation",
		Spec: spec.L3s("4.7.1.6", "4.7.1.7"),
	})}}
}

// sgsnOptions has each SGSN of a trace play SGSN-A, and its peers the other two.
func sgsnOptions() replay.Options {
	return replay.Options{
		Node:    msg.SGSNA,
		Apart:   []string{sgsn.Table.Name},
		Untimed: names(sgsn.Guard),
		// The operator's policy, session management, relocation and user data are not seen.
		Free: append(names(sgsn.Access, sgsn.Security, sgsn.Options, sgsn.ForcesStandby, sgsn.RefusesAt, sgsn.Refusal, sgsn.HasCSI, sgsn.PDPActive),
			"contexts came by relocation", "transaction", "N-PDU 1", "N-PDU 2", "N-PDU 3"),
		// The MS is to be ready for these at any time (24.008 4.7.7.2, 4.7.8.2).
		Asides: map[string]string{
			msg.AuthRequest.String():     msg.AuthResponse.String(),
			msg.IdentityRequest.String(): msg.IdentityResponse.String(),
		},
	}
}

func names(of ...fmt.Stringer) []string {
	out := make([]string, len(of))
	for i, s := range of {
		out[i] = s.String()
	}
	return out
}
