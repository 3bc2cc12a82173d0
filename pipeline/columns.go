package pipeline

import (
	"slices"

	"spinwall/domainwall"
	"spinwall/pipeline/internal/table"
)

// result is the part of a row that differs between the samples of a series.
type result struct {
	sample                           int64
	energy, lowerBound               float64
	energyFlipped, lowerBoundFlipped float64
	deltaE, roughness, winding       float64
	length, width, loops, loopLength int32
	exact, proven                    bool
	choice                           uint8              // an index into boundaryChoices
	path                             []domainwall.Point // only with Geometry
}

var boundaryChoices = []string{"", "PP", "AP", "PA", "AA"}

// field returns the column that holds one field of the results.
func field[T table.Value](name string, rows []result, of func(*result) *T) table.Scalar[T] {
	return table.Scalar[T]{
		Name: name,
		Get:  func(row int) T { return *of(&rows[row]) },
		Set:  func(row int, value T) { *of(&rows[row]) = value },
	}
}

// columns returns the schema of the files in a folder, bound to rows.
func (h *header) columns(folder string, rows []result) []table.Column {
	keys := []table.Column{
		table.Constant("lx", int32(h.LX)),
		table.Constant("ly", int32(h.LY)),
		table.Constant("boundary", h.Settings.Boundary),
		table.Constant("couplings", h.Couplings),
		table.Constant("seed", h.Settings.Seed),
		field("sample", rows, func(r *result) *int64 { return &r.sample }),
	}
	if folder == wallsDir {
		return append(keys,
			coordinate("x", rows, func(p *domainwall.Point) *int32 { return &p.X }),
			coordinate("y", rows, func(p *domainwall.Point) *int32 { return &p.Y }))
	}
	noWall := !h.settings.hasWalls()
	return append(keys,
		field("energy", rows, func(r *result) *float64 { return &r.energy }),
		field("energy_flipped", rows, func(r *result) *float64 { return &r.energyFlipped }).NullIf(noWall),
		field("delta_e", rows, func(r *result) *float64 { return &r.deltaE }).NullIf(noWall),
		field("wall_length", rows, func(r *result) *int32 { return &r.length }).NullIf(noWall),
		field("wall_width", rows, func(r *result) *int32 { return &r.width }).NullIf(noWall),
		field("wall_roughness", rows, func(r *result) *float64 { return &r.roughness }).NullIf(noWall),
		field("wall_winding", rows, func(r *result) *float64 { return &r.winding }).NullIf(noWall),
		field("loops", rows, func(r *result) *int32 { return &r.loops }).NullIf(noWall),
		field("loop_length", rows, func(r *result) *int32 { return &r.loopLength }).NullIf(noWall),
		table.Constant("shortest_wall", h.Settings.ShortestWall).NullIf(noWall),
		table.Constant("method", string(h.settings.Solver.Method)),
		field("exact", rows, func(r *result) *bool { return &r.exact }),
		field("proven_optimal", rows, func(r *result) *bool { return &r.proven }),
		field("lower_bound", rows, func(r *result) *float64 { return &r.lowerBound }),
		field("lower_bound_flipped", rows, func(r *result) *float64 { return &r.lowerBoundFlipped }).NullIf(noWall),
		table.Scalar[string]{
			Name: "boundary_choice",
			Get:  func(row int) string { return boundaryChoices[rows[row].choice] },
			Set:  func(row int, name string) { rows[row].choice = uint8(max(0, slices.Index(boundaryChoices, name))) },
		}.NullIf(!h.Settings.Extended))
}

// coordinate returns the column that holds one coordinate of the paths.
func coordinate(name string, rows []result, of func(*domainwall.Point) *int32) table.List {
	return table.List{
		Name: name,
		Get: func(row int, values []int32) []int32 {
			for i := range rows[row].path {
				values = append(values, *of(&rows[row].path[i]))
			}
			return values
		},
		Set: func(row int, values []int32) {
			if len(rows[row].path) != len(values) {
				rows[row].path = make([]domainwall.Point, len(values))
			}
			for i, value := range values {
				*of(&rows[row].path[i]) = value
			}
		},
	}
}

func bit(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}
