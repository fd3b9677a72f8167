// Package scc finds the strongly connected components of a directed graph, by
// Tarjan's algorithm.
package scc

import "slices"

// Find returns the components of the graph in which node v has the successors
// edges[v], and the index of each node's component. A component comes after
// all that it reaches, and lists its nodes in ascending order.
func Find(edges [][]int) (components [][]int, of []int) {
	t := tarjan{edges: edges, low: make([]int, len(edges)), of: slices.Repeat([]int{open}, len(edges))}
	for v := range edges {
		if t.low[v] == 0 {
			t.search(v)
		}
	}
	return t.found, t.of
}

// open marks a node that has no component yet.
const open = -1

type tarjan struct {
	edges [][]int
	low   []int // 0 until visited, then the least stack depth that the node reaches
	of    []int
	stack []int
	found [][]int
}

func (t *tarjan) search(v int) {
	t.stack = append(t.stack, v)
	depth := len(t.stack)
	t.low[v] = depth
	for _, w := range t.edges[v] {
		if t.low[w] == 0 {
			t.search(w)
		}
		if t.of[w] == open {
			t.low[v] = min(t.low[v], t.low[w])
		}
	}
	if t.low[v] < depth {
		return
	}
	members := slices.Sorted(slices.Values(t.stack[depth-1:]))
	t.stack = t.stack[:depth-1]
	for _, w := range members {
		t.of[w] = len(t.found)
	}
	t.found = append(t.found, members)
}
