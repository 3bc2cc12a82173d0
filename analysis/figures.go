package analysis

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	_ "gonum.org/v1/plot/vg/vgpdf" // registers the format
	_ "gonum.org/v1/plot/vg/vgsvg" // registers the format
)

// Figure is a plot of the report.
type Figure struct {
	// Name is unique in a Result, and fit to be a file name.
	Name string

	caption string
	// panels returns the plot, and one of residuals to go below it or nil.
	panels func() (main, residuals *plot.Plot, err error)
}

// Write draws the figure in the format "svg" or "pdf".
func (f Figure) Write(w io.Writer, format string) error {
	if format != "svg" && format != "pdf" {
		return fmt.Errorf("unknown figure format %q: use svg or pdf", format)
	}
	main, residuals, err := f.panels()
	if err != nil {
		return fmt.Errorf("figure %s: %w", f.Name, err)
	}
	const width, height, margin = 13 * vg.Centimeter, 10 * vg.Centimeter, 3 * vg.Millimeter
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return err
	}
	if format == "svg" {
		canvas = outlinedText{canvas}
	}
	area := draw.New(canvas)
	area.SetColor(color.White)
	area.Fill(area.Path())
	area = draw.Crop(area, margin, -margin, margin, -margin)
	if residuals != nil {
		const split = height * 0.3
		below := draw.Crop(area, 0, 0, 0, split-area.Size().Y)
		area = draw.Crop(area, 0, 0, split+margin, 0)
		// Line up the two x axes.
		upper, lower := main.DataCanvas(area), residuals.DataCanvas(below)
		shift := upper.Min.X - lower.Min.X
		area, below = draw.Crop(area, max(0, -shift), 0, 0, 0), draw.Crop(below, max(0, shift), 0, 0, 0)
		residuals.Draw(below)
	}
	main.Draw(area)
	_, err = canvas.WriteTo(w)
	return err
}

// Figures returns every figure of the report.
func (r *Result) Figures() (figures []Figure) {
	for i, s := range r.AllSeries {
		for _, o := range s.observables() {
			figures = append(figures, s.scalingFigures(r.prefix(i), o)...)
		}
		for _, d := range s.distributions() {
			figures = append(figures, s.distributionFigures(r.prefix(i), d)...)
		}
	}
	for i, t := range r.Thresholds {
		figures = append(figures, t.figures(i)...)
	}
	return figures
}

func (r *Result) prefix(series int) string {
	if len(r.AllSeries) == 1 {
		return ""
	}
	return fmt.Sprintf("series%d-", series+1)
}

// colours is the palette of Okabe and Ito, which suits colour-blind readers.
var colours = []color.Color{
	color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255}, color.RGBA{204, 121, 167, 255},
	color.RGBA{230, 159, 0, 255}, color.RGBA{86, 180, 233, 255}, color.Gray{120}, color.Black,
}

func newPlot(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Legend.Top, p.Legend.TextStyle.Font.Size, p.Title.Padding = true, 11, 6
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(evenTicks), plot.TickerFunc(evenTicks)
	return p
}

// measured is points with error bars.
type measured struct {
	plotter.XYs
	plotter.YErrors
}

func (m *measured) add(x float64, y Estimate, logarithmic bool) {
	below := y.Error
	if logarithmic {
		below = min(below, 0.9*y.Value)
	}
	m.XYs = append(m.XYs, plotter.XY{X: x, Y: y.Value})
	m.YErrors = append(m.YErrors, struct{ Low, High float64 }{below, y.Error})
}

func (m *measured) draw(p *plot.Plot, label string, colour color.Color, shape draw.GlyphDrawer) error {
	if len(m.XYs) == 0 {
		return nil
	}
	points, err := plotter.NewScatter(m.XYs)
	if err != nil {
		return err
	}
	bars, err := plotter.NewYErrorBars(m)
	if err != nil {
		return err
	}
	points.Color, points.Shape, bars.Color = colour, shape, colour
	if p.Add(bars, points); label != "" {
		p.Legend.Add(label, points)
	}
	return nil
}

func addLine(p *plot.Plot, label string, index int, points plotter.XYs) error {
	line, err := plotter.NewLine(points)
	if err != nil {
		return err
	}
	line.Color, line.Dashes, line.Width = colours[index%len(colours)], plotutil.Dashes(index/len(colours)), 1.2
	if p.Add(line); label != "" {
		p.Legend.Add(label, line)
	}
	return nil
}

// evenTicks labels a linear axis with as many digits as its steps need. The
// library's own labels can all round to the same text.
func evenTicks(low, high float64) (ticks []plot.Tick) {
	exponent := math.Floor(math.Log10((high - low) / 3))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{5, 2} {
		if 3*factor*step <= high-low {
			step *= factor
			break
		}
	}
	for i := int64(math.Ceil(low / step)); float64(i)*step <= high && len(ticks) < 20; i++ {
		value := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', max(0, -int(exponent)), 64)})
	}
	return ticks
}

// roundTicks labels a logarithmic axis even where it spans less than a decade.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	if high < 5*low {
		return evenTicks(low, high)
	}
	for decade := math.Floor(math.Log10(low)); decade <= math.Log10(high); decade++ {
		for _, digit := range []float64{1, 2, 5} {
			value := digit * math.Pow(10, decade)
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 6, 64)})
		}
	}
	return ticks
}
