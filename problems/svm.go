package problems

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/conic"
	"qcompile/problems/internal/scan"
)

// SVMOptions choose a support-vector machine. Start from DefaultSVMOptions.
type SVMOptions struct {
	// C weighs the margin errors against ‖w‖².
	C float64
	// Rows takes only the first so many training points. 0 means all.
	Rows int
	// LeastSquares penalises the squared error of every margin in place of the hinge loss.
	LeastSquares bool
	// Test, if set, holds points on which the accuracy is measured too.
	Test *Samples
}

// DefaultSVMOptions returns the defaults of the command line.
func DefaultSVMOptions() SVMOptions { return SVMOptions{C: 1} }

// labelled holds points with labels of ±1.
type labelled struct {
	points [][]float64
	signs  []float64
}

// NewSVM returns the problem of training a linear classifier with a free bias:
//
//	minimise ‖w‖² + C·Σξᵢ   subject to  yᵢ(w·xᵢ + b) ≥ 1 − ξᵢ, ξ ≥ 0, or
//	minimise ‖w‖² + C·Σξᵢ²  subject to  yᵢ(w·xᵢ + b) = 1 − ξᵢ.
//
// The class with the greater label is y = +1. An answer holds the weights by
// feature, then the bias, and the metrics training_accuracy and test_accuracy.
// Equation 12 of Kerenidis, Prakash and Szilágyi (arXiv:1908.06720) lacks the
// margins' surpluses and forces b ≥ 0, so only its cone is kept.
func NewSVM(samples *Samples, options SVMOptions) (*ConeProgram, error) {
	if err := samples.validate(); err != nil {
		return nil, err
	}
	rows, features := cmp.Or(options.Rows, len(samples.Labels)), len(samples.Features)
	switch {
	case !finite(options.C) || options.C <= 0:
		return nil, invalid("", "the SVM's C must be finite and positive, not %v", options.C)
	case rows < 1 || rows > len(samples.Labels):
		return nil, invalid(samples.Name, "%d rows are asked for, and there are %d", rows, len(samples.Labels))
	case rows+features > maxDimension:
		return nil, tooManyVariables(samples.Name, 2*rows+features+2)
	}
	classes, err := samples.classes(rows)
	if err != nil {
		return nil, err
	}
	training, err := samples.align(rows, samples, classes)
	if err != nil {
		return nil, err
	}
	var test labelled
	if options.Test != nil {
		if err := options.Test.validate(); err != nil {
			return nil, err
		}
		if test, err = options.Test.align(len(options.Test.Labels), samples, classes); err != nil {
			return nil, err
		}
	}

	model, tighten := training.model(options)
	bias := "bias"
	for slices.Contains(samples.Features, bias) {
		bias += "_"
	}
	model.Names = append(slices.Clone(samples.Features), bias)
	program, err := reduceToConeProgram(samples.Name, model)
	if err != nil {
		return nil, err
	}
	program.origin.tighten = tighten
	program.origin.metrics = func(x []float64) []Metric {
		metrics := []Metric{{"training_accuracy", training.accuracy(x)}}
		if options.Test != nil {
			metrics = append(metrics, Metric{"test_accuracy", test.accuracy(x)})
		}
		return metrics
	}
	return program, nil
}

// model states the problem in the variables (w, b, t, ξ), where the cone
// (t+1, t, v) means 2t + 1 ≥ ‖v‖². The function returned sets t and ξ from w and b.
func (l labelled) model(options SVMOptions) (model *conic.Model, tighten func(x []float64)) {
	n := len(l.points[0])
	t, firstError := n+1, n+2
	model = &conic.Model{Variables: firstError}
	cost := []conic.Term{{Index: t, Value: 2}}
	cone := append([]conic.Affine{conic.Variable(t).Shifted(1), conic.Variable(t)}, conic.Variables(0, n)...)
	shortfalls := make([]conic.Affine, len(l.points))
	for i, point := range l.points {
		shortfalls[i] = conic.Dense(0, append(slices.Clone(point), 1)).Scaled(-l.signs[i]).Shifted(1)
		if options.LeastSquares {
			cone = append(cone, shortfalls[i].Scaled(math.Sqrt(options.C)))
			continue
		}
		marginError := conic.Variable(model.Variables)
		cost = append(cost, conic.Term{Index: model.Variables, Value: options.C})
		model.Variables++
		model.Bound(marginError, 0, math.Inf(1))
		model.Duals = append(model.Duals, model.Bound(marginError.Plus(-1, shortfalls[i]), 0, math.Inf(1)))
	}
	model.Objective = conic.NewAffine(1, cost...)
	model.Constrain(conic.Cone{Kind: conic.SecondOrder, Order: len(cone)}, cone...)

	return model, func(x []float64) {
		squares := 0.0
		for _, row := range cone[2:] {
			squares += row.At(x) * row.At(x)
		}
		x[t] = (squares - 1) / 2
		for i := range x[firstError:] {
			x[firstError+i] = max(0, shortfalls[i].At(x))
		}
	}
}

// accuracy returns the share of the points on their own side of x = (w, b, ...).
func (l labelled) accuracy(x []float64) float64 {
	right := 0
	for i, point := range l.points {
		if n := len(point); (floats.Dot(point, x[:n])+x[n] > 0) == (l.signs[i] > 0) {
			right++
		}
	}
	return float64(right) / float64(len(l.points))
}

func (s *Samples) validate() error {
	if s.Points == nil || s.Points.IsEmpty() {
		return invalid(s.Name, "there are no points")
	}
	if rows, columns := s.Points.Dims(); rows != len(s.Labels) || columns != len(s.Features) {
		return invalid(s.Name, "%d points of %d features have %d labels and %d names", rows, columns, len(s.Labels), len(s.Features))
	}
	if !finiteMatrix(s.Points) {
		return invalid(s.Name, notFinite)
	}
	return nil
}

// classes returns the two labels of the first rows, the lesser first.
func (s *Samples) classes(rows int) (classes []string, err error) {
	for i, label := range s.Labels[:rows] {
		if slices.Contains(classes, label) {
			continue
		}
		if len(classes) == 2 {
			return nil, textfile.Errorf(s.Name, lineOf(s.lines, i), "%s is a third class after %s and %s, and an SVM separates two; is the label column right?",
				textfile.Quote(label), textfile.Quote(classes[0]), textfile.Quote(classes[1]))
		}
		classes = append(classes, label)
	}
	if len(classes) < 2 {
		return nil, invalid(s.Name, "the %d rows hold one class only (%s), and an SVM needs two", rows, textfile.Quote(classes[0]))
	}
	slices.SortFunc(classes, func(a, b string) int {
		first, _ := scan.Float(a)
		second, _ := scan.Float(b)
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
	})
	return classes, nil
}

// align returns the first rows in the features of the training set, matched by name.
func (s *Samples) align(rows int, training *Samples, classes []string) (labelled, error) {
	if !s.sparse && !training.sparse && len(s.Features) != len(training.Features) {
		return labelled{}, invalid(s.Name, "there are %d features, but %s has %d", len(s.Features), training.Name, len(training.Features))
	}
	columns := make([]int, len(training.Features))
	for j, feature := range training.Features {
		if columns[j] = j; j < len(s.Features) && s.Features[j] == feature {
			continue
		}
		// Only a LIBSVM file may leave out a feature, and only one of its own kind.
		if columns[j] = slices.Index(s.Features, feature); columns[j] < 0 && (!s.sparse || !training.sparse) {
			return labelled{}, invalid(s.Name, "the feature %s of %s is missing", textfile.Quote(feature), training.Name)
		}
	}
	var aligned labelled
	for i, label := range s.Labels[:rows] {
		class := slices.Index(classes, label)
		if class < 0 {
			return labelled{}, textfile.Errorf(s.Name, lineOf(s.lines, i), "the label %s is not in the training set", textfile.Quote(label))
		}
		point := make([]float64, len(columns))
		for j, column := range columns {
			if column >= 0 {
				point[j] = s.Points.At(i, column)
			}
		}
		aligned.points, aligned.signs = append(aligned.points, point), append(aligned.signs, float64(2*class-1))
	}
	return aligned, nil
}
