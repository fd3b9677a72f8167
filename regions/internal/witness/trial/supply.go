package trial

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/meter"
)

// A Supply gives one run the values of its trial, and remembers what it gave.
type Supply struct {
	Meter   *meter.Meter
	Catalog *Catalog
	Trial   *Trial
	Pins    map[*ir.Value]int64 // the data that some sites give, whatever their sources' settings
	Quiet   bool                // it makes no suggestions

	Readings []Reading // by source
	Draws    int
	compared [64]struct {
		at    *ir.Value
		times int
	}
	Suggestions []suggestion
}

// A SourceKey identifies an input, or a series of data.
type SourceKey struct {
	// Place is the input itself, or the address of the buffer, volatile variable
	// or function that gives the data.
	Place   *Place
	Input   bool
	Field   string // of a structure, or the name of a library function
	Address int64  // of a register, or one more than the offset of an element that is chosen apart
}

// A Source is something outside the code whose values a trial chooses.
type Source struct {
	SourceKey
	Index int
}

// SourceOf returns the one source that has the key.
func (c *Catalog) SourceOf(key SourceKey) *Source {
	src := c.sourceByKey[key]
	if src == nil {
		src = &Source{key, len(c.Sources)}
		c.sourceByKey[key], c.Sources = src, append(c.Sources, src)
	}
	return src
}

// Bit returns the mark of the values that depend on s. Sources may share one.
func (s *Source) Bit() cell.Tag { return 1 << (cell.SourceShift + s.Index%cell.SourceCount) }

// Designed reports whether s is an input that a design names.
func (s *Source) Designed() bool { return s.Input && s.Place.Designed }

// A Reading is what a run has drawn from a source.
type Reading struct {
	Setting Setting
	Own     bool // the setting was chosen for this source alone
	Typ     cell.Scalar
	Count   int64
	Last    int64
	when    int // machine.draws at the last
	Varies  bool
	Site    *ir.Value
}

// Reading returns what the run has drawn from a source so far.
func (s *Supply) Reading(src *Source) *Reading {
	for i := len(s.Readings); i <= src.Index; i++ {
		var r Reading
		r.Setting, r.Own = s.Trial.setting(s.Catalog.Sources[i])
		s.Readings = append(s.Readings, r)
	}
	return &s.Readings[src.Index]
}

// SettingAt returns the setting of a source of data for one site that reads it.
func (s *Supply) SettingAt(src *Source, site *ir.Value) Setting {
	r := s.Reading(src)
	if n, ok := s.Pins[site.Source()]; ok && !r.Own {
		return Always(n)
	}
	return r.Setting
}

// Record notes that a source gave n.
func (s *Supply) Record(src *Source, site *ir.Value, typ cell.Scalar, n int64) {
	r := s.Reading(src)
	s.Draws++
	s.Meter.Steps -= 2
	r.Varies = r.Varies || r.Count > 0 && r.Last != n
	r.Typ, r.Site, r.Last, r.when = typ, site, n, s.Draws
	r.Count++
}

// Involved returns the sources that a value with this tag may depend on.
func (s *Supply) Involved(t cell.Tag) []*Source {
	var found []*Source
	for i := range s.Readings {
		if s.Readings[i].Count > 0 && t.Has(s.Catalog.Sources[i].Bit()) {
			found = append(found, s.Catalog.Sources[i])
		}
	}
	return found
}

// Datum tags a number as raw data. Data with equal identities share their guards.
func Datum(src *Source, n int64, identity uint64) cell.Value {
	return cell.Value{N: n, T: cell.Data | cell.Raw | src.Bit() | cell.OriginOf(uint64(src.Index), identity)}
}
