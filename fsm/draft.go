package fsm

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Tables returns copies of the system's tables, each once, with the edition,
// the chosen readings and the amendments applied.
func (s System) Tables() ([]*Table, error) {
	d, err := s.amended()
	if err != nil {
		return nil, err
	}
	return d.tables, nil
}

// Choice returns the name of the option that the system takes for a reading.
func (s System) Choice(r Reading) string {
	if name, ok := s.Choices[r.Name]; ok || len(r.Options) == 0 {
		return name
	}
	return r.Options[0].Name
}

// edition returns the tables with only the edition applied.
func (s System) edition() (*draft, error) {
	d := &draft{}
	seen := map[string]*Table{}
	for _, n := range s.Nodes {
		for _, t := range n.Tables {
			switch {
			case t == nil:
				return nil, fmt.Errorf("node %s has a nil table", n.ID)
			case seen[t.Name] == nil:
				seen[t.Name] = t
				own := *t
				own.Rows = slices.Clone(t.Rows)
				d.tables = append(d.tables, &own)
			case seen[t.Name] != t:
				return nil, fmt.Errorf("two tables are named %q", t.Name)
			}
		}
	}
	return d, d.layer(s.Edition)
}

func (s System) amended() (*draft, error) {
	options, err := s.options()
	if err != nil {
		return nil, err
	}
	d, err := s.edition()
	if err != nil {
		return nil, err
	}
	for _, layer := range [][]Amendment{options, s.Amendments} {
		if err := d.layer(layer...); err != nil {
			return nil, err
		}
	}
	for _, t := range d.tables {
		for i := range t.Rows {
			t.Rows[i].Spec = d.recite(t.Rows[i].Spec)
		}
	}
	return d, nil
}

func (d *draft) recite(s Source) Source {
	for _, citations := range d.recited {
		s.Citations = slices.Clone(s.Citations)
		for i, c := range s.Citations {
			if to, ok := citations[c]; ok {
				s.Citations[i] = to
			}
		}
	}
	return s
}

// options returns the chosen option of each reading, named "reading=option".
func (s System) options() ([]Amendment, error) {
	var options []Amendment
	var readings []string
	for _, r := range s.Readings {
		if len(r.Options) < 2 {
			return nil, fmt.Errorf("reading %q needs two or more options", r.Name)
		}
		if slices.Contains(readings, r.Name) {
			return nil, fmt.Errorf("two readings are named %q", r.Name)
		}
		var names []string
		for _, o := range r.Options {
			names = append(names, o.Name)
		}
		i := slices.Index(names, s.Choice(r))
		if i < 0 {
			return nil, fmt.Errorf("reading %s: %w", r.Name, Unknown("option", s.Choice(r), names))
		}
		options = append(options, Amendment{Name: r.Name + "=" + names[i], Changes: r.Options[i].Changes})
		readings = append(readings, r.Name)
	}
	var nodes []string
	for _, n := range s.Nodes {
		nodes = append(nodes, string(n.ID))
	}
	for _, key := range slices.Sorted(maps.Keys(s.Choices)) {
		name, node, own := strings.Cut(key, "@")
		if !slices.Contains(readings, name) {
			return nil, Unknown("reading", name, readings)
		} else if own && !slices.Contains(nodes, node) {
			return nil, fmt.Errorf("reading %s: %w", name, Unknown("node", node, nodes))
		}
	}
	return options, nil
}

// view is the tables as one node reads them.
type view struct {
	*draft
	bearing map[string][]string
	others  []alternative
}

func (s System) view() (v view, err error) {
	if v.draft, err = s.amended(); err == nil {
		v.bearing, v.others, err = s.alternatives()
	}
	return v, err
}

// views returns each node's view. It is the common one unless the node has an option of its own.
func (s System) views(common view) (views []view, err error) {
	for _, n := range s.Nodes {
		own, v := s, common
		own.Choices = maps.Clone(s.Choices)
		for key, option := range s.Choices {
			if name, node, ok := strings.Cut(key, "@"); ok && node == string(n.ID) {
				own.Choices[name] = option
			}
		}
		if !maps.Equal(own.Choices, s.Choices) {
			if v, err = own.view(); err != nil {
				return nil, err
			}
		}
		views = append(views, v)
	}
	return views, nil
}

// alternative is a row as it would be under an option that was not chosen.
type alternative struct {
	reading, table string
	row            Row
}

// alternatives finds, for each row ID, the readings that bear on it, and the rows
// of the options not chosen. If none of these ever applies, the choice changes nothing.
func (s System) alternatives() (bearing map[string][]string, others []alternative, err error) {
	edition, err := s.edition()
	if err != nil {
		return nil, nil, err
	}
	bearing = map[string][]string{}
	var drafts []*draft // by option
	for _, r := range s.Readings {
		var touched []string
		for i, o := range r.Options {
			if i == len(drafts) {
				drafts = append(drafts, &draft{})
			}
			drafts[i].overwrite(edition)
			if err := drafts[i].layer(Amendment{Name: r.Name + "=" + o.Name, Changes: o.Changes}); err != nil {
				return nil, nil, err
			}
			touched = append(touched, drafts[i].touched...)
		}
		slices.Sort(touched)
		for _, id := range slices.Compact(touched) {
			bearing[id] = append(bearing[id], r.Name)
			for i, o := range r.Options {
				if t, at := drafts[i].locate(id); t != nil && o.Name != s.Choice(r) {
					others = append(others, alternative{r.Name, t.Name, t.Rows[at]})
				}
			}
		}
	}
	return bearing, others, nil
}
