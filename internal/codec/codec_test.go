package codec

import (
	"math"
	"reflect"
	"testing"
)

type node struct {
	Name   string
	Flag   bool
	Small  int8
	Wide   int64
	Kind   uint8
	Hash   [4]byte
	Bytes  []byte
	Next   *node
	Others []*node
	Counts map[string]int
}

func sample() *node {
	shared := &node{Name: "shared", Bytes: []byte{}, Wide: math.MinInt64}
	root := &node{
		Name: "root", Flag: true, Small: -128, Wide: math.MaxInt64, Kind: 255, Hash: [4]byte{1, 2, 3, 200},
		Bytes: []byte("\x00\xff"), Next: shared, Others: []*node{shared, nil, {Name: "root"}}, Counts: map[string]int{"a": -1, "": 2},
	}
	shared.Next = root
	return root
}

func TestRoundTripKeepsValuesSharingAndCycles(t *testing.T) {
	got, err := Decode[node](Encode(sample()))
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, sample()) {
		t.Errorf("got %+v", got)
	}
	if got.Next != got.Others[0] || got.Next.Next != got {
		t.Error("shared pointers were copied")
	}
}

func TestLongChain(t *testing.T) {
	const length = 200_000
	var head *node
	for range length {
		head = &node{Next: head}
	}
	got, err := Decode[node](Encode(head))
	n := 0
	for ; got != nil; got = got.Next {
		n++
	}
	if err != nil || n != length {
		t.Errorf("got %d nodes, error %v", n, err)
	}
}

func TestDataOfTheWrongLengthIsRefused(t *testing.T) {
	data := Encode(sample())
	for n := range data {
		if _, err := Decode[node](data[:n]); err == nil {
			t.Errorf("accepted the first %d of %d bytes", n, len(data))
		}
	}
	if _, err := Decode[node](append(data, 0)); err == nil {
		t.Error("accepted a trailing byte")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(Encode(sample()))
	f.Fuzz(func(t *testing.T, data []byte) {
		first, err := Decode[node](data)
		if err != nil {
			return
		}
		if again, err := Decode[node](Encode(first)); err != nil || !reflect.DeepEqual(first, again) {
			t.Errorf("a second trip changed the value: %v", err)
		}
	})
}
