package fsm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Amendment changes rows by ID. Editions, the options of a reading, change
// requests and mutants are all amendments.
type Amendment struct {
	Name string
	// Text says in a sentence what changes.
	Text    string
	Changes []Change
}

// Reading is a choice that the text leaves open and that a model must make.
type Reading struct {
	Name     string
	Question string
	Spec     Source
	// Options has two or more entries; the first is the most literal, and the default.
	Options []Amendment
}

// Change is one part of an [Amendment].
type Change struct {
	// late changes compose with any other, so they run after the rest of their layer.
	late  bool
	apply func(*draft) error
}

// Add adds rows to a table.
func Add(table *Table, rows ...Row) Change {
	return Change{apply: func(d *draft) error {
		t, err := d.table(table)
		if err != nil {
			return err
		}
		for _, r := range rows {
			if err := d.claim(r.ID); err != nil {
				return err
			}
			t.Rows = append(t.Rows, r)
		}
		return nil
	}}
}

// AddStates adds states to a table.
func AddStates(table *Table, states ...State) Change {
	return Change{apply: func(d *draft) error {
		t, err := d.table(table)
		if err == nil {
			t.States = slices.Concat(t.States, states)
		}
		return err
	}}
}

// Replace puts each row in the place of the one with its ID.
func Replace(rows ...Row) Change {
	return Change{apply: func(d *draft) error {
		for _, r := range rows {
			t, i, err := d.find(r.ID)
			if err = cmp.Or(err, d.claim(r.ID)); err != nil {
				return err
			}
			if r.Procedure == "" {
				r.Procedure = t.Rows[i].Procedure
			}
			t.Rows[i] = r
		}
		return nil
	}}
}

// Remove removes rows.
func Remove(ids ...string) Change {
	return Change{apply: func(d *draft) error {
		for _, id := range ids {
			t, i, err := d.find(id)
			if err = cmp.Or(err, d.claim(id)); err != nil {
				return err
			}
			t.Rows = slices.Delete(t.Rows, i, i+1)
		}
		return nil
	}}
}

// Restrict adds a condition to the guard of rows. It clashes only with their removal.
func Restrict(c Cond, ids ...string) Change {
	return edit(ids, func(r *Row) { r.If = All(r.If, c) })
}

// Extend adds an effect to the end of rows. It clashes only with their removal.
func Extend(e Effect, ids ...string) Change {
	return edit(ids, func(r *Row) { r.Do = Do(r.Do, e) })
}

func edit(ids []string, change func(*Row)) Change {
	return Change{late: true, apply: func(d *draft) error {
		for _, id := range ids {
			t, i, err := d.find(id)
			if err != nil {
				return err
			}
			change(&t.Rows[i])
			d.touched = append(d.touched, id)
		}
		return nil
	}}
}

// Carry adds fields to a message, as a new information element does. Each row of
// the role that sends the message fills them as given, unless it does so itself.
func Carry(m Message, role Role, args ...Arg) Change {
	return Change{late: true, apply: func(d *draft) error {
		d.carried = append(d.carried, carried{m.event, role, args})
		for _, t := range d.tables {
			for _, r := range t.Rows {
				if t.Role == role && slices.Contains(r.Do.Sends(), m.String()) {
					d.touched = append(d.touched, r.ID)
				}
			}
		}
		return nil
	}}
}

// Recite has every row that cites a key cite its value instead, as when an edition renumbers steps.
func Recite(citations map[Citation]Citation) Change {
	return Change{late: true, apply: func(d *draft) error {
		d.recited = append(d.recited, citations)
		return nil
	}}
}

type carried struct {
	event *event
	role  Role
	args  []Arg
}

// draft is a system's tables while they are being amended.
type draft struct {
	tables  []*Table
	carried []carried
	recited []map[Citation]Citation
	// owner names the amendment of this layer that added, replaced or removed a row.
	owner   map[string]string
	current string
	// touched lists the rows that the current layer changed in any way.
	touched []string
}

func (d *draft) table(t *Table) (*Table, error) {
	if t == nil {
		return nil, errors.New("adds to a nil table")
	}
	if i := slices.IndexFunc(d.tables, func(u *Table) bool { return u.Name == t.Name }); i >= 0 {
		return d.tables[i], nil
	}
	return nil, fmt.Errorf("adds to table %q, which the system lacks", t.Name)
}

// locate returns the table and place of a row, or nil.
func (d *draft) locate(id string) (*Table, int) {
	for _, t := range d.tables {
		for i := range t.Rows {
			if t.Rows[i].ID == id {
				return t, i
			}
		}
	}
	return nil, 0
}

func (d *draft) find(id string) (*Table, int, error) {
	if t, i := d.locate(id); t != nil {
		return t, i, nil
	}
	var ids []string
	for _, t := range d.tables {
		for _, r := range t.Rows {
			ids = append(ids, r.ID)
		}
	}
	if other, ok := d.owner[id]; ok && other != d.current {
		return nil, 0, fmt.Errorf("clashes with %s over row %q", other, id)
	}
	return nil, 0, Unknown("row", id, ids)
}

// overwrite makes d a copy of another draft, in the memory that d has.
func (d *draft) overwrite(from *draft) {
	for i, t := range from.tables {
		if i == len(d.tables) {
			d.tables = append(d.tables, &Table{})
		}
		rows := append(d.tables[i].Rows[:0], t.Rows...)
		*d.tables[i] = *t
		d.tables[i].Rows = rows
	}
	d.carried, d.recited = slices.Clip(from.carried), slices.Clip(from.recited)
}

func (d *draft) claim(id string) error {
	if other, ok := d.owner[id]; ok && other != d.current {
		return fmt.Errorf("clashes with %s over row %q", other, id)
	}
	d.owner[id] = d.current
	d.touched = append(d.touched, id)
	return nil
}

// layer applies amendments that must not clash with each other.
func (d *draft) layer(amendments ...Amendment) error {
	d.owner, d.touched = map[string]string{}, nil
	for _, late := range []bool{false, true} {
		for i, a := range amendments {
			d.current = fmt.Sprintf("amendment %q", a.Name)
			if a.Name == "" {
				d.current = fmt.Sprintf("amendment %d", i+1)
			} else if slices.ContainsFunc(amendments[:i], func(b Amendment) bool { return b.Name == a.Name }) {
				return fmt.Errorf("%s is given twice", d.current)
			}
			for _, c := range a.Changes {
				if c.apply == nil || c.late != late {
					continue
				}
				if err := c.apply(d); err != nil {
					return fmt.Errorf("%s: %w", d.current, err)
				}
			}
		}
	}
	return nil
}
