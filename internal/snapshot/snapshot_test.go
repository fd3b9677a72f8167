package snapshot

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

type node struct {
	name     string
	numbers  [3]int64
	weight   float64
	next     *node
	children []*node
	bytes    []byte
	byRank   map[int]string
	pos      ir.Pos
	object   *ir.Object
	scratch  func() `snapshot:"-"`
	callback func()
	sum      cr.Expr
	remark   string `snapshot:"detail"`
	byObject map[*ir.Object]int
}

func limited(name string) cr.Expr { return cr.Min(cr.Typed(name, 1, 32, true), cr.Int(8)) }

func sample(o *ir.Object) *node {
	leaf := &node{name: "leaf", bytes: []byte{}, pos: ir.Pos{File: "a.c", Line: 7}, object: o}
	root := &node{name: "root", numbers: [3]int64{-1, 1 << 62, -1 << 63}, weight: 0.1, bytes: []byte{0, 255}, byRank: map[int]string{}}
	for i := range 50 {
		root.byRank[i] = "leaf"
	}
	root.sum = limited("n")
	root.children, leaf.sum = []*node{leaf, leaf, nil}, root.sum
	leaf.next, leaf.children = leaf, root.children
	return root
}

// A register labels objects and positions by their order.
type register struct {
	objects   []Pointer
	positions []*ir.Pos
}

func (r *register) Name(p Pointer) (Label, bool) {
	if As[ir.Object](p) == nil {
		return Label{}, false
	}
	if !slices.Contains(r.objects, p) {
		r.objects = append(r.objects, p)
	}
	return Label{Index: slices.Index(r.objects, p)}, true
}

func (r *register) Place(pos *ir.Pos) Label {
	r.positions = append(r.positions, pos)
	return Label{Index: len(r.positions) - 1}
}

func (*register) Rank(p Pointer) uint64              { return uint64(As[ir.Object](p).Name[0]) }
func (r *register) Pointer(l Label) (Pointer, bool)  { return r.objects[l.Index], true }
func (r *register) Position(l Label) (*ir.Pos, bool) { return r.positions[l.Index], true }

func written(t *testing.T, form Form, nodes ...*node) ([]byte, *register) {
	t.Helper()
	names := &register{}
	w := Writer{Form: form, Namer: names}
	if WriteEach(&w, nodes); w.Err != nil {
		t.Fatal(w.Err)
	}
	return w.Data, names
}

func TestRoundTripKeepsSharingAndForeignPointers(t *testing.T) {
	o := &ir.Object{Name: "table"}
	first := sample(o)
	data, names := written(t, Whole, first, &node{next: first.children[0]})
	var got, second node
	if r := (&Reader{Resolver: names, Data: data}); !Read(r, &got) || !Read(r, &second) {
		t.Fatal(r.Err)
	}
	leaf := got.children[0]
	if !reflect.DeepEqual(&got, first) || leaf != got.children[1] || leaf.next != leaf || leaf.object != o || &leaf.children[0] != &got.children[0] {
		t.Errorf("got %+v with the leaf %+v", got, *leaf)
	}
	if second.next != leaf {
		t.Error("two values no longer share their leaf")
	}
}

func TestCountsMakeOneAllocationOfEachType(t *testing.T) {
	var list *node
	for range 1000 {
		list = &node{next: list, children: []*node{nil}}
	}
	var w Writer
	Write(&w, list)
	var got node
	allocations := testing.AllocsPerRun(3, func() {
		r := Reader{Data: w.Data, Counts: w.Counts}
		got = node{}
		Read(&r, &got)
		r.Close()
	})
	if allocations > 50 || !reflect.DeepEqual(&got, list) {
		t.Errorf("reading took %v allocations, and gave %+v", allocations, got)
	}
}

func TestWhatEachFormTellsApart(t *testing.T) {
	for _, c := range []struct {
		change string
		apply  func(root, leaf *node)
		last   int // of the forms that tell, or -1
	}{
		{"an object, a line and scratch", func(_, leaf *node) { leaf.object, leaf.pos.Line, leaf.scratch = &ir.Object{}, 99, func() {} }, -1},
		{"the sharing of a slice", func(root, _ *node) { root.children = slices.Clone(root.children) }, int(Whole)},
		{"the sharing of a symbol", func(_, leaf *node) { leaf.sum = limited("n") }, int(Whole)},
		{"a name in a symbol", func(_, leaf *node) { leaf.sum = limited("m") }, int(Outline)},
		{"a detail", func(_, leaf *node) { leaf.remark = "new" }, int(Plain)},
		{"the sharing of a pointer", func(root, leaf *node) { root.children[1] = new(*leaf) }, int(Outline)},
		{"a map", func(root, _ *node) { root.byRank[49] = "other" }, int(Outline)},
	} {
		for form := Whole; form <= Outline; form++ {
			changed := sample(&ir.Object{})
			c.apply(changed, changed.children[0])
			before, _ := written(t, form, sample(&ir.Object{}))
			if after, _ := written(t, form, changed); bytes.Equal(before, after) != (int(form) > c.last) {
				t.Errorf("%s, in form %d: equal is %v", c.change, form, bytes.Equal(before, after))
			}
		}
	}
}

func TestPointerKeysGoByRank(t *testing.T) {
	n := &node{byObject: map[*ir.Object]int{}}
	for i, name := range "qwertyuiop" {
		n.byObject[&ir.Object{Name: string(name)}] = i
	}
	_, names := written(t, Plain, n)
	if !slices.IsSortedFunc(names.objects, func(a, b Pointer) int { return int(names.Rank(a)) - int(names.Rank(b)) }) {
		t.Error("the keys are in the map's own order")
	}
}

func TestRefusals(t *testing.T) {
	var w Writer
	if Write(&w, &node{callback: func() {}}); w.Err == nil {
		t.Error("a function was written")
	}
	data, names := written(t, Whole, sample(&ir.Object{}))
	for n := range data {
		if Read(&Reader{Resolver: names, Data: data[:n]}, new(node)) {
			t.Fatalf("the first %d bytes were read", n)
		}
	}
}
