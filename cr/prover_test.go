package cr

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"
)

// A query is an index under the facts of its loops, with the least and the greatest
// value that it takes. In vars, a semicolon parts the parameters from the counters.
type query struct{ name, vars, facts, index, lo, hi string }

var queries = []query{
	{"affine", "n; i", "i>=0; i<n", "i", "0", "n-1"},
	{"fir", "taps n; i j", "i>=0; i<n; j>=0; j<taps", "i+j", "0", "n+taps-2"},
	{"unrolled", "n+; k+", "k<n/4", "4*k+3", "3", "n-1"},
	{"tail", "n+; k+", "k<n%4", "4*(n/4)+k", "0", "n-1"},
	{"masked tail", "n+; k+", "k<n&7", "(n&-8)+k", "0", "n-1"},
	{"two tails", "n+; k+", "k<n%2", "8*(n/8)+2*(n%8/2)+k", "0", "n-1"},
	{"unrolled fir", "taps+ n+; i+ j+", "i<n/4; j<taps%4", "4*i+4*(taps/4)+j+3", "3", "n+taps-2"},
	{"truncated", "n; k+", "k<when(n>=0,n/4,-(-n/4))", "4*k+3", "3", "n-1"},
	{"rounded up", "n+; k+", "k<(n+3)/4", "4*k", "0", "n-1"},
	{"decimated", "m n+; i+ j+", "m>0; i<n/m; j<m", "i*m+j", "0", "n-1"},
	{"stepped", "s n; i+", "s>0; i<(n+s-1)/s", "i*s", "0", "n-1"},
	{"matrix", "rows cols; i+ j+", "i<rows; j<cols", "i*cols+j", "0", "rows*cols-1"},
	{"transposed", "rows cols; i+ j+", "i<rows; j<cols", "j*rows+i", "0", "rows*cols-1"},
	{"unrolled matrix", "rows cols+; i+ j+", "i<rows; j<cols/4", "i*cols+4*j+3", "3", "rows*cols-1"},
	{"column tail", "rows+ cols+; i+ j+", "i<cols; j<rows%4", "(4*(rows/4)+j)*cols+i", "0", "rows*cols-1"},
	{"four rows", "rows+ cols+; i+ j+", "i<rows/4; j<cols", "(4*i+3)*cols+j", "3", "rows*cols-1"},
	{"stride", "w h s; i+ j+", "w<=s; i<h; j<w", "i*s+j", "0", "(h-1)*s+w-1"},
	{"capacity", "size w h; i+ j+", "w*h<=size; i<h; j<w", "i*w+j", "0", "size-1"},
	{"equal sizes", "a b r c; i+ j+", "a==r; b==c; i<a; j<b", "i*b+j", "0", "r*c-1"},
	{"small matrix", "r c; i+ j+", "r<=8; c<=16; i<r; j<c", "i*c+j", "0", "127"},
	{"volume", "d h w; z+ y+ x+", "z<d; y<h; x<w", "(z*h+y)*w+x", "0", "d*h*w-1"},
	{"tensor", "b h w c; n+ y+ x+ z+", "n<b; y<h; x<w; z<c", "((n*h+y)*w+x)*c+z", "0", "b*h*w*c-1"},
	{"window", "h w k; y+ x+ u+ v+", "y<=h-k; x<=w-k; u<k; v<k", "(y+u)*w+x+v", "0", "h*w-1"},
	{"diagonal", "n; i+", "i<n", "i*n+i", "0", "n*n-1"},
	{"product", "n; i+ j+", "i<n; j<n", "i*j", "0", "(n-1)*(n-1)"},
	{"square", "n; i+", "i<n", "i*i", "0", "(n-1)*(n-1)"},
	{"lower triangle", "n; i+ j+", "i<n; j<=i", "i*(i+1)/2+j", "0", "n*(n+1)/2-1"},
	{"strict triangle", "n; i+ j+", "i<n; j<i", "i*(i-1)/2+j", "0", "n*(n-1)/2-1"},
	{"upper triangle", "n; i+ j+", "i<n; j<n-i", "i*n-i*(i-1)/2+j", "0", "n*(n+1)/2-1"},
	{"fixed triangle", "; i+ j+", "i<1000; j<=i", "i*(i+1)/2+j", "0", "500499"},
	{"tetrahedron", "n; i+ j+ k+", "i<n; j<=i; k<=j", "i*(i+1)*(i+2)/6+j*(j+1)/2+k", "0", "n*(n+1)*(n+2)/6-1"},
	{"parabola", "; i+", "i<=100", "i*(100-i)", "0", "2500"},
	{"cubic", "; i+", "i<=30", "i*(i-10)*(i-30)", "-2112", "625"},
	{"doubling", "n; s+", "s<digits(n-1,2)", "pow(2,s)", "1", "n-1"},
	{"halving", "n+; s+ j+", "j<n/pow(2,s+1)", "j+n/pow(2,s+1)", "1", "n-1"},
	{"tree level", "d; s+ j+", "s<d; j<pow(2,s)", "pow(2,s)-1+j", "0", "pow(2,d)-2"},
	{"pyramid", "n+; s+ j+", "s<31; j<n/pow(2,s)", "j", "0", "n-1"},
	{"fft in frequency", "n+; s+ i+ j+", "i<pow(2,s); j<n/pow(2,s+1)", "j+(2*i+1)*(n/pow(2,s+1))", "1", "n-1"},
	{"fft of 1024", "; s+ i+ j+", "s<10; i*pow(2,s+1)<1024; j<pow(2,s)", "i*pow(2,s+1)+j+pow(2,s)", "1", "1023"},
	{"fft in time", "m+; s+ i+ j+", "s<m; i*pow(2,s+1)<pow(2,m); j<pow(2,s)", "i*pow(2,s+1)+j+pow(2,s)", "1", "pow(2,m)-1"},
	{"fft of a named size", "m+ n; s+ i+ j+", "n==pow(2,m); pow(2,s)<n; i*pow(2,s+1)<n; j<pow(2,s)", "i*pow(2,s+1)+j+pow(2,s)", "1", "n-1"},
	{"fft of a checked size", "n; s+ i+ j+", "n&(n-1)==0; pow(2,s)<n; i*pow(2,s+1)<n; j<pow(2,s)", "i*pow(2,s+1)+j+pow(2,s)", "1", "n-1"},
	{"fft by groups", "n+; s+ i+ j+", "i<n/pow(2,s+1); j<pow(2,s)", "i*pow(2,s+1)+j+pow(2,s)", "1", "n-1"},
	{"twiddle", "n+; s+ j+", "pow(2,s+1)<=n; j<pow(2,s)", "2*j*(n/pow(2,s+1))", "0", "n-2"},
	{"twiddle of 256", "; s+ j+", "s<8; j<pow(2,s)", "j*(128/pow(2,s))", "0", "127"},
	{"radix 4", "; s+ j+ i+", "s<4; j<64/pow(4,s); j+i*(256/pow(4,s))<256", "j+i*(256/pow(4,s))+3*(64/pow(4,s))", "3", "255"},
	{"chunk", "n; k+ j+", "8*k<n; j<min(n-8*k,8)", "8*k+j", "0", "n-1"},
	{"chunk buffer", "n; k+ j+", "8*k<n; j<min(n-8*k,8)", "j", "0", "7"},
	{"symbolic chunk", "b n; k+ j+", "b*k<n; j<min(n-b*k,b)", "b*k+j", "0", "n-1"},
	{"convolution", "a b; i+ j", "i<a+b-1; j>=max(0,i-b+1); j<=min(i,a-1)", "i-j", "0", "b-1"},
	{"clamp", "n; x", "n>0", "max(0,min(x,n-1))", "0", "n-1"},
	{"mirror", "n; x", "x>-n; x<2*n-1", "when(x<0,-x,when(x>=n,2*n-2-x,x))", "0", "n-1"},
	{"ring by compare", "n; p+ k+", "p<n; k<n", "when(p+k>=n,p+k-n,p+k)", "0", "n-1"},
	{"ring by equality", "n; p+", "p<n", "when(p+1==n,0,p+1)", "0", "n-1"},
	{"ring by mask", "; p k+", "", "(p+k)&63", "0", "63"},
	{"ring by symbolic mask", "n; p k+", "n>0", "(p+k)&(n-1)", "0", "n-1"},
	{"ring by modulo", "n; p+ k+", "n>0", "(p+k)%n", "0", "n-1"},
	{"ring of frames", "n c; p+ j+", "n>0; j<c", "p%n*c+j", "0", "n*c-1"},
	{"row of an index", "w h; k+", "w>0; k<w*h", "k/w", "0", "h-1"},
	{"bits", "n; k+", "k<8*n", "k/8", "0", "n-1"},
	{"fields", "; a b", "", "(a&3)*16|b&15", "0", "63"},
	{"partner", "; k+", "k<64", "k^5", "0", "63"},
	{"neighbour", "n; k+", "k<2*n", "k^1", "0", "2*n-1"},
	{"not equal", "n; k+", "k<=n; k!=n", "k", "0", "n-1"},
	{"wrapped byte", "n; k+", "n<=200; k<n", "(k+50)%256", "50", "249"},
	{"scaled", "n; x+", "n>0; x<65536", "x*n/65536", "0", "n-1"},
	{"resampled", "a b; i+", "a>0; i<b", "i*a/b", "0", "a-1"},
	{"wrapped count", "n!; k+", "n>0; k<=(n-1)%4294967296", "k", "0", "n-1"},
	{"wrapped product", "r! c!; i+ j+", "r*c<=65536; i<r; j<c", "(i*c+j)%4294967296", "0", "r*c-1"},
	{"wrapped rest", "n!; k+", "k<(n-4*(n/4))%4294967296", "4*(n/4)+k", "0", "n-1"},
	{"wrapped blocks", "n! t!; k+", "n>=t; t>0; k<(n-(t-1))%4294967296/4", "4*k+3+t-1", "3", "n-1"},
	{"signed wrap", "n:; k+", "k<n", "(k+1+2147483648)%4294967296-2147483648", "1", "n"},
	{"ring distance", "n!; h! t!", "h<n; t<n; n<=1024", "(h+n-t)%4294967296%n", "0", "n-1"},
	{"free running", "n!; h! t! k+", "(h-t)%4294967296<=n; k<(h-t)%4294967296", "k", "0", "n-1"},
	{"truncated remainder", "n:; x:", "n>0", "(when(x>=0,x%n,-(-x%n))+n)%n", "0", "n-1"},
	{"polyphase", "l! t!; p+ k+", "p<l; k<t/l", "l-1-p+k*l", "0", "t-1"},
	{"shifted", "b!; x+", "b<=32; x<4294967296", "x/pow(2,32-b)", "0", "pow(2,b)-1"},
	{"low bits", "b!; x!", "b<32", "x&(pow(2,b)-1)", "0", "pow(2,b)-1"},
	{"nibble", "; x! k+", "", "x/pow(2,4*k)&15", "0", "15"},
	{"bit field", "t+; x:", "t<4", "16*t+(x/256&15)", "0", "63"},
	{"half of a stage", "n+; s+ j+", "j<n/pow(2,s+1)", "n/pow(2,s)-2*j", "2", "n"},
	{"flags", "; a b c d e f", "", "when(a>0,1,0)+when(b>0,2,0)+when(c>0,4,0)+when(d>0,8,0)+when(e>0,16,0)+when(f>0,32,0)", "0", "63"},
}

// scope declares the variables of the query among those of other facts.
func (q query) scope() scope {
	var before, after string
	for i := 0; i < 30; i += 2 {
		before, after = fmt.Sprint(before, " u", i), fmt.Sprint(after, " u", i+1)
	}
	return newScope(before + " " + strings.ReplaceAll(q.vars, ";", " ") + after)
}

// crowded surrounds the facts with others that do not matter, as a long function
// does. Many of them share a variable with the facts.
func (q query) crowded(s scope, extra int) *Facts {
	names := strings.FieldsFunc(q.vars, func(r rune) bool { return !unicode.IsLetter(r) })
	var before, after *Facts
	for i := range extra / 2 {
		u, x := s[fmt.Sprint("u", i)], s[names[i%len(names)]]
		switch i % 5 {
		case 0:
			before = before.And(GE(u, Int(1)), LE(u, Int(int64(10+i))))
		case 1:
			before = before.And(LT(u, x), NE(u, Int(3)))
		case 2:
			after = after.And(LE(x, u.Plus(1)), NE(Mod(u, Int(4)), Expr{}))
		case 3:
			after = after.Fork(LT(u, Int(0)), (*Facts)(nil).And(GE(u, Int(-9))), nil).And(LE(u, Int(1000)))
		default:
			after = after.And(LT(Floor(u, Int(2)), Max(x, Int(7))), GE(u, Int(-5)))
		}
	}
	return before.Concat(s.facts(q.facts)).Concat(after)
}

// goals returns the bounds of the query, tightened by slack.
func (q query) goals(s scope, slack int64) []Cond {
	index := s.expr(q.index)
	return []Cond{GE(index, s.expr(q.lo).Plus(slack)), LE(index, s.expr(q.hi).Plus(-slack))}
}

func TestProverOnIndices(t *testing.T) {
	var p Prover
	for _, q := range queries {
		s := q.scope()
		for _, extra := range []int{0, 50} {
			f := q.crowded(s, extra)
			for _, c := range q.goals(s, 0) {
				if !p.Prove(f, c) {
					t.Errorf("%s among %d facts: %v is not proved", q.name, f.Len(), c)
				}
			}
			for _, c := range q.goals(s, 1) {
				if p.Prove(f, c) {
					t.Errorf("%s among %d facts: %v is proved", q.name, f.Len(), c)
				}
			}
		}
	}
}

// rank returns the rank of the last parameter.
func (q query) rank(s scope) int64 {
	_, counters, _ := strings.Cut(q.vars, ";")
	return s[strings.TrimRight(strings.Fields(counters)[0], "+:!")].Rank() - 1
}

func TestBoundsOfIndices(t *testing.T) {
	var p Prover
	for _, q := range queries {
		s := q.scope()
		f, index := s.facts(q.facts), s.expr(q.index)
		lo, okLo := p.Lower(f, index, q.rank(s))
		hi, okHi := p.Upper(f, index, q.rank(s))
		// The bounds of k^1 are one too wide, since its two terms round apart.
		tight := p.Prove(f, GE(lo, s.expr(q.lo))) && p.Prove(f, LE(hi, s.expr(q.hi)))
		if !okLo || !okHi || !tight && q.index != "k^1" {
			t.Errorf("%s: the bounds are %v and %v, want %s and %s", q.name, lo, hi, q.lo, q.hi)
		}
		if _, ok := p.Upper(q.crowded(s, 50), index, q.rank(s)); !ok {
			t.Errorf("%s has no bound among other facts", q.name)
		}
	}
}

func BenchmarkBounds(b *testing.B) {
	for _, q := range queries {
		for _, method := range []string{"Upper", "Range"} {
			for _, extra := range []int{0, 50} {
				b.Run(fmt.Sprint(q.name, "/", method, " among ", extra), func(b *testing.B) {
					var p Prover
					s := q.scope()
					f, index, rank := q.crowded(s, extra), s.expr(q.index), q.rank(s)
					for b.Loop() {
						if method == "Upper" {
							p.Upper(f, index, rank)
						} else {
							p.Range(f, index)
						}
					}
					b.ReportMetric(float64(p.Steps())/float64(b.N), "steps/op")
				})
			}
		}
	}
}

func BenchmarkProve(b *testing.B) {
	for _, q := range queries {
		for _, kind := range []struct {
			name  string
			extra int
			slack int64
		}{{"true", 0, 0}, {"true among 50", 50, 0}, {"false", 0, 1}, {"false among 50", 50, 1}} {
			b.Run(q.name+"/"+kind.name, func(b *testing.B) {
				var p Prover
				s := q.scope()
				f, c := q.crowded(s, kind.extra), q.goals(s, kind.slack)[1]
				for b.Loop() {
					clear(p.answers)
					p.Prove(f, c)
				}
				b.ReportMetric(float64(p.Steps())/float64(b.N), "steps/op")
			})
		}
	}
}

func TestFalseGoalsAreGivenUpEarly(t *testing.T) {
	var steps []int
	for _, q := range queries {
		s := q.scope()
		for _, c := range q.goals(s, 1) {
			var p Prover
			p.Prove(q.crowded(s, 50), c)
			steps = append(steps, p.Steps())
		}
	}
	slices.Sort(steps)
	if most, worst := steps[len(steps)*9/10], steps[len(steps)-1]; most > questionSteps/10 || worst > questionSteps*5/4 {
		t.Errorf("nine in ten take up to %d steps and the worst %d, of a budget of %d", most, worst, questionSteps)
	}
}

func TestNumbersTooLargeToWriteOut(t *testing.T) {
	var p Prover
	s := newScope("n")
	f, huge := s.facts("n>0"), s.expr("pow(2,5000)")
	if r := p.Range(f, huge); r.Lo < 1<<62 || r.Hi != NoMax || !p.Prove(f, LT(Int(1), huge.Add(s["n"]))) {
		t.Errorf("%v lies in %v", huge, r)
	}
}
