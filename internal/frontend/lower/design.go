package lower

import "dspcheck/internal/ir"

type designSources struct{}

func (u *unit) gatherDesigns()                       {}
func (u *unit) reportDesignErrors()                  {}
func (u *unit) designOf(*symbol) *ir.Design          { return nil }
func (u *unit) addCountedRegions(*symbol, []*member) {}
