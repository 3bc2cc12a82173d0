package analysis

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
)

// table is shown both as text and in the report.
type table struct {
	Caption string
	Head    []string
	Rows    [][]string
}

func (t *table) add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		if number, ok := cell.(float64); ok {
			row[i] = fmt.Sprintf("%.4g", number)
		} else {
			row[i] = fmt.Sprint(cell)
		}
	}
	t.Rows = append(t.Rows, row)
}

// String gives two digits of the error in brackets, as in -0.2793(31).
func (e Estimate) String() string {
	if !(e.Error > 1e-12*math.Abs(e.Value)) || !finite(e.Error) {
		return strconv.FormatFloat(e.Value, 'g', 7, 64)
	}
	decimals := max(0, 1-int(math.Floor(math.Log10(e.Error/0.995))))
	if decimals == 1 {
		return fmt.Sprintf("%.1f(%.1f)", e.Value, e.Error)
	}
	return fmt.Sprintf("%.*f(%.0f)", decimals, e.Value, e.Error*math.Pow(10, float64(decimals)))
}

func (s *Size) name() string {
	if s.LX == s.LY {
		return strconv.Itoa(s.LY)
	}
	return fmt.Sprintf("%dx%d", s.LX, s.LY)
}

func (s *Series) counts() string {
	return fmt.Sprintf("%d samples: %d unproven, %d with a checked certificate", s.Samples, s.Unproven, s.Certified)
}

func (s *Series) meansTable() table {
	t := table{Caption: "Means, with standard errors in brackets", Head: []string{"L", "samples", "E/N"}}
	if s.wallSizes() > 0 {
		t.Head = append(t.Head, "|dE|", "width of dE", "share dE=0", "wall length", "wall width", "roughness")
	}
	for _, size := range s.Sizes {
		cells := []any{size.name(), size.Samples, size.EnergyPerSpin}
		if w := size.Walls; w != nil {
			cells = append(cells, w.DeltaE, w.SignedWidth, w.ZeroShare, w.Length, w.Width, w.Roughness)
		}
		t.add(cells...)
	}
	return t
}

func (f Fit) cells() []any {
	model, q := string(f.Model), "-"
	if f.Model == Corrected {
		model += fmt.Sprintf(", L^-%g", f.Omega)
	}
	if f.DOF > 0 {
		q = fmt.Sprintf("%.2g", f.Q)
	}
	return []any{f.Estimate, model, f.MinSize, fmt.Sprintf("%.1f", f.Chi2), f.DOF, q}
}

var fitHead = []string{"value", "model", "from L", "chi2", "dof", "Q"}

func (s *Series) fitsTable() table {
	t := table{Caption: "Fits, with bootstrap errors", Head: append([]string{"quantity"}, fitHead...)}
	for _, o := range s.observables() {
		fit := *o.result
		if fit == nil {
			continue
		}
		t.add(append([]any{o.name}, fit.cells()...)...)
		if o.leading == 1 {
			t.add("edge term", fit.Amplitude, "", "", "", "", "")
		}
	}
	return t
}

// rangeTable shows how a fit depends on its model and smallest size.
func (o observable) rangeTable() table {
	t := table{Caption: o.name + " against the smallest size kept (* is quoted)", Head: append([]string{""}, fitHead...)}
	if scaling := *o.result; scaling != nil {
		for _, fit := range scaling.Table {
			t.add(append([]any{map[bool]string{true: "*"}[fit == scaling.Fit]}, fit.cells()...)...)
		}
	}
	return t
}

// spreadOut is a quantity whose distribution is shown.
type spreadOut struct {
	name, file string
	of         func(*Size) *Distribution
	collapse   *Collapse
}

func (s *Series) distributions() []spreadOut {
	if s.wallSizes() == 0 || s.Sizes[0].DeltaEDistribution == nil {
		return nil
	}
	return []spreadOut{{"|dE|", "delta-e", deltaEDistribution, s.DeltaECollapse}, {"wall length", "wall-length", lengthDistribution, s.WallLengthCollapse}}
}

func (d spreadOut) tables(sizes []*Size) []table {
	shape := table{Caption: "Distribution of " + d.name, Head: []string{"L", "mean", "deviation", "skewness", "excess kurtosis"}}
	for _, level := range d.of(sizes[0]).Levels {
		shape.Head = append(shape.Head, fmt.Sprintf("%.0f%%", 100*level))
	}
	for _, size := range sizes {
		of := d.of(size)
		cells := []any{size.name(), of.Mean, of.Deviation, of.Skewness, of.ExcessKurtosis}
		for _, quantile := range of.Quantiles {
			cells = append(cells, quantile)
		}
		shape.add(cells...)
	}
	if d.collapse == nil {
		return []table{shape}
	}
	quality := table{
		Caption: fmt.Sprintf("Collapse of %s over its mean: Kolmogorov-Smirnov distance from L = %d", d.name, d.collapse.Reference),
		Head:    []string{"L", "distance", "noise (95%)"},
	}
	for i, size := range d.collapse.Sizes {
		quality.add(size, fmt.Sprintf("%.4f", d.collapse.Distances[i]), fmt.Sprintf("%.4f", d.collapse.Noise[i]))
	}
	return []table{shape, quality}
}

func (t Threshold) table() table {
	out := table{Caption: "Crossing of mean dE over its width", Head: []string{"sizes", t.Parameter}}
	if t.Crossing != nil {
		out.add("all", t.Crossing.Estimate)
	}
	for _, pair := range t.Pairs {
		out.add(fmt.Sprintf("%d and %d", pair.Sizes[0], pair.Sizes[1]), pair.Estimate)
	}
	return out
}

func (t table) write(out *strings.Builder) {
	if len(t.Rows) == 0 {
		return
	}
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{t.Head}, t.Rows...) {
		fmt.Fprintln(w, "\t"+strings.Join(row, "\t"))
	}
	_ = w.Flush() // writing to a strings.Builder cannot fail
	fmt.Fprintf(out, "\n%s\n", t.Caption)
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
}

func writeRemarks(out *strings.Builder, label string, remarks []string) {
	if len(remarks) > 0 {
		fmt.Fprintf(out, "\n%s: %s\n", label, strings.Join(remarks, "\n"+label+": "))
	}
}

// WriteText writes the means and fits as plain tables. With details it adds
// each fit against the smallest size kept, and the distributions.
func (r *Result) WriteText(w io.Writer, details bool) error {
	var out strings.Builder
	for _, s := range r.AllSeries {
		fmt.Fprintf(&out, "\n== %s (%s)\n", s.title(), s.counts())
		tables := []table{s.meansTable(), s.fitsTable()}
		if details {
			for _, o := range s.observables() {
				tables = append(tables, o.rangeTable())
			}
			for _, d := range s.distributions() {
				tables = append(tables, d.tables(s.Sizes)...)
			}
		}
		for _, t := range tables {
			t.write(&out)
		}
		writeRemarks(&out, "warning", s.Warnings)
	}
	for _, t := range r.Thresholds {
		fmt.Fprintf(&out, "\n== Ferromagnet to glass: %s\n", t.Scan)
		t.table().write(&out)
		writeRemarks(&out, "warning", t.Warnings)
	}
	writeRemarks(&out, "note", r.Notes)
	_, err := io.WriteString(w, strings.TrimPrefix(out.String(), "\n"))
	return err
}
