package snapshot

import (
	"bytes"
	"reflect"
	"testing"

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
}

func sample(o *ir.Object) *node {
	leaf := &node{name: "leaf", bytes: []byte{}, pos: ir.Pos{File: "a.c", Line: 7}, object: o}
	root := &node{name: "root", numbers: [3]int64{-1, 1 << 62, -1 << 63}, weight: 0.1, bytes: []byte{0, 255}, byRank: map[int]string{}}
	for i := range 50 {
		root.byRank[i] = "leaf"
	}
	root.children = []*node{leaf, leaf, nil}
	leaf.next, leaf.children = leaf, root.children
	return root
}

func isObject(p Pointer) bool { return As[ir.Object](p) != nil }

func mustTake(t *testing.T, n *node) Snapshot {
	t.Helper()
	s, err := Take(To(n), Boundary{Foreign: isObject})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRoundTripKeepsSharingAndForeignPointers(t *testing.T) {
	o := &ir.Object{Name: "table"}
	var got node
	if err := Restore(mustTake(t, sample(o)), To(&got)); err != nil {
		t.Fatal(err)
	}
	leaf := got.children[0]
	if !reflect.DeepEqual(&got, sample(o)) || leaf != got.children[1] || leaf.next != leaf || leaf.object != o || &leaf.children[0] != &got.children[0] {
		t.Errorf("got %+v with the leaf %+v", got, *leaf)
	}
}

func TestBytesLeaveOutWhatIsNamedBesideThem(t *testing.T) {
	moved := sample(&ir.Object{Name: "other"})
	moved.children[0].pos.Line, moved.scratch = 99, func() {}
	if a, b := mustTake(t, sample(&ir.Object{})), mustTake(t, moved); !bytes.Equal(a.Data, b.Data) || b.Positions[0].Line != 99 {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestRefusals(t *testing.T) {
	if _, err := Take(To(&node{callback: func() {}}), Boundary{}); err == nil {
		t.Error("a function was taken")
	}
	whole := mustTake(t, sample(&ir.Object{}))
	for n := range len(whole.Data) {
		cut := whole
		if cut.Data = whole.Data[:n]; Restore(cut, To(new(node))) == nil {
			t.Fatalf("the first %d bytes were restored", n)
		}
	}
}
