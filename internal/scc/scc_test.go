package scc_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"dspcheck/internal/scc"
)

func reached(edges [][]int, from int) []int {
	nodes := []int{from}
	for i := 0; i < len(nodes); i++ {
		for _, w := range edges[nodes[i]] {
			if !slices.Contains(nodes, w) {
				nodes = append(nodes, w)
			}
		}
	}
	return nodes
}

func TestAgainstReachability(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		edges := make([][]int, 1+rng.IntN(10))
		for range rng.IntN(2 * len(edges)) {
			v := rng.IntN(len(edges))
			edges[v] = append(edges[v], rng.IntN(len(edges)))
		}
		components, of := scc.Find(edges)
		for v := range edges {
			var want []int
			for _, w := range reached(edges, v) {
				if of[w] > of[v] {
					t.Fatalf("%v: %d comes before %d, which it reaches", edges, v, w)
				}
				if slices.Contains(reached(edges, w), v) {
					want = append(want, w)
				}
			}
			if slices.Sort(want); !slices.Equal(components[of[v]], want) {
				t.Fatalf("%v: %d is in %v, want %v", edges, v, components[of[v]], want)
			}
		}
	}
}
