package budget

// WorthKeeping is the steps from which an evaluation is quicker to read from the cache than to repeat.
const WorthKeeping = 300
