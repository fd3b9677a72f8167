package budget

// The evaluation of one function, in steps of the prover. The allowance grows with
// the code, and is granted once for the evaluation and once for judging the accesses.
// Past it only quick proofs are tried, and past twice as much none.
const (
	FunctionSteps = 60_000
	StepsPerValue = 100
	MostSteps     = 150_000
	PlainSteps    = 4_000  // of the allowance, that may go to full proofs whatever the function does
	StepsPerStake = 4_000  // and for each variable offset or length in it
	Overdraft     = 3      // allowances, after which memory and calls are not followed; steps are charged by size, so this bounds the bytes too
	ClosedFactor  = 4      // for main and designed functions, whose work no caller can finish
	ProposalSteps = 15_000 // for the invariants of one loop
	LoopPasses    = 10     // over one loop; two are usual
)

// Solving for the witnesses of one function.
const (
	SolveFunction  = 40_000 // steps of the prover
	SolveCallees   = 10_000 // of those, for the arrays of callees, which every caller asks about again
	SolveHints     = 15_000 // and for the inputs that a run tries first
	SolveAgain     = 20_000 // the cost of a function that is worth evaluating again for them
	SolveTables    = 4      // of functions, that one call is tried with
	SolveSites     = 24     // the accesses that one need of a callee is followed to
	SolveSymbols   = 1200   // in the facts at an access of a callee
	SolveDescent   = 250    // steps for each call on the way to an access, whose values are traced in that context
	SolveDepth     = 6      // of calls
	SolveHelpers   = 2      // the depth of the earlier calls in which a guard is looked for
	SolveRounds    = 4      // in which values are proposed that keep an access inside
	SolveVariants  = 3      // the loops and tables that are pinned at once
	SolveElements  = 512    // of a table, that are looked through
	SolveAncestors = 48     // the values that a test is traced back through
)

// The size of a summary.
const (
	Needs     = 96
	Writes    = 96
	Stores    = 48
	Reliances = 200 // the cells that callers are asked to check for aliases
	Targets   = 16  // the callees that are followed at one call
)

// Evaluating a function again.
const (
	InlineValues     = 3000      // that are added to one function
	InlineDepth      = 8         // of calls
	RefineDoubt      = 2_500     // steps of a function and the callees inlined into it, where its callers may yet settle its doubts
	RefineSuspect    = 20_000    // the same, where an object of known size may be overrun
	RefineClosed     = 1_500_000 // the same, where nobody else can settle them
	RefineMargin     = 3         // times the price that an inlined copy may really cost
	RecursionGuesses = 14        // at the summary of a function that calls itself
	RecursionSteps   = 20_000    // the cost of a function that is worth so many guesses
)

// One run of the interpreter.
const (
	RunDepth    = 10_000 // of calls
	SearchDepth = 3      // of the calls in which an index must be in doubt, for a run from a function that has none itself
	RunBytes    = 192 << 20
)

// Following one value back to where it comes from.
const (
	OriginSteps      = 3000 // values and cells that are looked at
	OriginDepth      = 5    // of the calls that are gone into
	OriginPath       = 9    // the places that a value may have passed
	OriginPointers   = 3    // that a cell is reached through
	OriginWays       = 12   // callers of one function, or callees of one call
	OriginWrites     = 48   // to one member or global
	OriginValidators = 3    // the depth of calls in which tests are looked for
	OriginLimits     = 2    // the depth to which the limits of limits are followed
	OriginHalvings   = 600  // of a range, in finding what one test admits
)

// The search for a history, in operations of the interpreter.
const (
	HistorySteps    = 1_500_000
	HistoryPatience = 400_000 // without anything new
	HistoryGlance   = 100_000 // the same, while state has decided no address
	HistoryAside    = 20_000  // in all, for an entry with no index in doubt nearby, in a program with more than FewCasts
	FewCasts        = 8
	HistoryHalvings = 3       // of the steps for a public function, one for each doubling of their number past FewCasts
	HistoryDepth    = 1       // of calls that count as nearby
	CallSteps       = 50_000  // of one step
	SetUpSteps      = 30_000  // for trying one step of the set-up on other data
	RepeatSteps     = 200_000 // for repeating one step where no closed form applies
	SpliceSteps     = 600_000 // for playing the same steps from other states
	CastsPerSuspect = 2       // the searches that one function with a doubtful access is worth
	Repeats         = 1 << 24 // of one step; a count that takes longer to go wrong is left alone
	Variants        = 24      // of the data that one step is given from one state
	Regrets         = 18      // the values that one source is given with hindsight
	Actors          = 8       // the entries that take part, besides those that set up
	StateFuncs      = 300     // that are read to find the state of one entry
)

// The invariants of what is kept between calls.
const (
	FrameCells     = 8       // that are related to each other
	FrameModes     = 10      // the values of one state variable that are told apart
	FrameStores    = 64      // to one cell
	FrameStarts    = 32      // different initial states
	FrameClaims    = 160     // that the induction starts from
	FrameSteps     = 120_000 // of the prover, for the induction
	FramesPerCell  = 3
	WritersDoubt   = 30_000  // the cost of the writers that are traced for one frame
	WritersSuspect = 150_000 // the same, where an index is at stake
	AuditSteps     = 20_000  // of the prover, on what one entry leaves to its callers
	HelperValues   = 200     // of a writer that is checked as part of its callers
	HelperCalls    = 12      // of such a writer
	Drifts         = 3       // the pauses across which a cell is related to what it was
	Weakenings     = 12      // of one claim, before it is dropped
	Transitions    = 48      // the paths to one point that are checked separately
	Sightings      = 8       // the paths to one point whose last good states are remembered
	TraceSteps     = 60_000  // for evaluating one function again, for its transitions
)

// Comparing the regions that must be apart, in one function.
const (
	OverlapPairs   = 1024      // that it hands to its callers
	OverlapBatch   = 16        // the pairs that share one inlined copy
	OverlapSmall   = 800       // values in a copy that is made only in the hope of a witness
	OverlapValues  = 12_000    // in all its copies
	OverlapHasty   = 20_000    // steps of the prover for one pair, where a failed proof is not reported
	OverlapProof   = 1_000_000 // and where it is
	OverlapSolve   = 20_000    // for models, outside main
	OverlapClashes = 6         // of one pair, that are tried for a witness

	OverlapShortRun = 30_000 // operations of the interpreter, before closed forms are tried
	OverlapLongRun  = 400_000
	OverlapMainRun  = 10_000_000
)

// Testing a loop for dependences.
const (
	DependValues = 6000      // that are inlined into its function
	DependSteps  = 1_500_000 // of the prover
)

// The runs of one function, in operations of the interpreter. The first is short so
// that a long loop costs no more than a short one wherever closed forms can confirm it.
const (
	ShortRun = 60_000
	LongRun  = 600_000 // for main and designed functions
	OpenRun  = 150_000 // for the others, which the prover has had a try at too
	MainRun  = 20_000_000
)

// The work from which a result is quicker to read from the cache than to repeat.
const (
	WorthKeeping     = 300    // steps of the prover
	WalkWorthKeeping = 100    // values and cells on the way to an origin
	RunWorthKeeping  = 10_000 // operations of the interpreter
)
