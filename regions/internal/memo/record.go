package memo

import (
	"fmt"
	"slices"

	"dspcheck/internal/snapshot"
)

// A record is what the store holds for one task. The bytes of the result come last, so
// that they are read where they lie.
type record struct {
	Direct, Derived, Grounds log
	Result                   parcel
}

func (r record) encode() []byte {
	var w snapshot.Writer
	result := r.Result.Data
	r.Result.Data = nil
	snapshot.Write(&w, &r)
	return append(w.Data, result...)
}

func (r *record) decode(data []byte) bool {
	head := snapshot.Reader{Data: data}
	defer head.Close()
	ok := snapshot.Read(&head, r)
	r.Result.Data = head.Data
	return ok
}

// Do returns what work gives, from a record if there is one that holds. Work also
// says whether its result is worth keeping.
func Do[T any](t *Task, work func() (result T, keep bool)) T {
	if t == nil {
		result, _ := work()
		return result
	}
	key, keyed := t.key.sum()
	t.lost, t.inputs = t.lost || !keyed, len(t.gifts.list)
	old, recalled, others := recall[T](t, key)
	if recalled && !t.verify {
		return old
	}
	t.restart()
	result, keep := work()
	// An interrupted run cuts its work short.
	if t.lost || t.run.Err() != nil {
		return result
	}
	if recalled && !same(t, &old, &result) {
		panic(fmt.Sprintf("the cache holds a stale %s", t.stage))
	}
	if packed, ok := pack(t, &result, key); recalled {
		return old
	} else if ok && (keep || t.verify) {
		t.remember(key, packed, others)
	}
	return result
}

// slots is how many records a key has, the latest first. A function gets other answers when
// another file is checked, with other units linked to it, and the old ones when an edit is undone.
const slots = 3

func (t *Task) slot(key digest, i int) string { return fmt.Sprintf("%s %d %s", t.stage, i, key) }

// recall returns the result of a record that holds, or else the records that do not.
func recall[T any](t *Task, key digest) (result T, ok bool, others [][]byte) {
	for i := 0; i < slots && !t.lost; i++ {
		data, found := t.store.Get(t.slot(key, i))
		if !found {
			break
		}
		var r record
		if result = *new(T); r.decode(data) && t.holds(&r, key, i) && unpack(t, r.Result, &result, key) {
			return result, true, nil
		}
		others = append(others, data)
		t.restart()
	}
	return result, false, others
}

// holds reports whether the questions of the record in a slot get the same answers.
func (t *Task) holds(r *record, key digest, slot int) (ok bool) {
	if !t.direct.replay(t, r.Direct) {
		return false
	}
	if t.grounds == nil || t.grounds.direct.replay(t.grounds, r.Grounds) {
		return true
	}
	t.grounds.restart()
	if !t.derived.replay(t, r.Derived) {
		return false
	}
	// The answers are the same on other grounds, which will save asking the next time.
	if r.Grounds, ok = t.grounds.direct.close(t.grounds); ok {
		t.store.Put(t.slot(key, slot), r.encode())
	}
	return true
}

// remember stores a record before the others of its key, unless something in it has no name.
func (t *Task) remember(key digest, result parcel, others [][]byte) {
	r := record{Result: result}
	if !t.close(&r) {
		return
	}
	for i, data := range slices.Insert(others[:min(len(others), slots-1)], 0, r.encode()) {
		t.store.Put(t.slot(key, i), data)
	}
}

// restart forgets what was asked, and the gifts that came as answers.
func (t *Task) restart() {
	t.gifts.cut(t.inputs)
	t.direct.reset(t)
	t.derived.reset(t)
	if t.receipt = nil; t.grounds != nil {
		t.grounds.restart()
	}
}

// close writes into r what the work has asked, and reports whether all of it has a name.
func (t *Task) close(r *record) (ok bool) {
	if r.Direct, ok = t.direct.close(t); !ok || t.grounds == nil {
		return ok
	}
	if r.Derived, ok = t.derived.close(t); ok {
		r.Grounds, ok = t.grounds.direct.close(t.grounds)
	}
	return ok
}

// same reports whether two results are alike, or cannot be compared.
func same[T any](t *Task, a, b *T) bool {
	var sums [2]digest
	for i, result := range []*T{a, b} {
		n := &namer{task: t}
		w := snapshot.Writer{Form: snapshot.Plain, Namer: n}
		if snapshot.Write(&w, result); w.Err != nil || n.stray {
			return true
		}
		sums[i] = n.owners.digestWith(w.Data)
	}
	return sums[0] == sums[1]
}
