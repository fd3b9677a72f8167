package memo

import (
	"slices"
	"sync"

	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
)

// bodyOf returns the owner of a function's body, or nil if it cannot have one. A
// copy with others inlined is named when it is first met.
func (m *Memory) bodyOf(f *ir.Func) *owner {
	if m == nil {
		return nil
	}
	if body := m.program.bodies[f]; body != nil {
		return body
	}
	m.mu.RLock()
	body := m.derived.bodies[f]
	m.mu.RUnlock()
	if body != nil {
		return body
	}
	held := []snapshot.Pointer{snapshot.To(f)}
	shot, foreign, ok := m.take(held[0], func(p snapshot.Pointer) { held = append(held, p) })
	object, named := m.find(snapshot.To(f.Object))
	if !ok || !named {
		return nil
	}
	body = &owner{
		digest: digestWith(shot, foreign, byContent), name: object.owner.digest,
		parts: make([]snapshot.Pointer, f.NumValues), positions: shot.Positions,
	}
	m.add(body, held)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.derived.bodies[f] = body
	return body
}

func (m *Memory) add(o *owner, parts []snapshot.Pointer) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.derived.byDigest[o.digest] = o
	for _, p := range parts {
		m.derived.hold(o, p)
	}
}

// Publish lets records point to a finished result, such as a summary, and to those
// things in it whose identity matters. A question may then have it as its answer. Its
// digest covers whose bodies it points into, but not what else is in them.
func Publish[T any](m *Memory, result *T, matters func(snapshot.Pointer) bool) {
	if m == nil || result == nil {
		return
	}
	root := snapshot.To(result)
	publish, _ := m.publishes.LoadOrStore(root, sync.OnceFunc(func() {
		var held []snapshot.Pointer
		shot, foreign, ok := m.take(root, func(p snapshot.Pointer) {
			if matters(p) {
				held = append(held, p)
			}
		})
		if d := digestWith(shot, foreign, byName); ok {
			m.add(&owner{digest: d, name: d}, slices.Insert(held, 0, root))
		}
	}))
	publish.(func())()
}
