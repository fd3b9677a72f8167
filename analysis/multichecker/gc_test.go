package multichecker

import "testing"

func TestHeapGoal(t *testing.T) {
	for live, want := range map[uint64]uint64{4: 132, 100: 500, 320: 832, 1000: 1400, 2000: 2500} {
		if goal := live + live*uint64(gcPercent(live*mib))/100; goal != want {
			t.Errorf("with %d MiB live the goal is %d MiB, want %d", live, goal, want)
		}
	}
}
