package tjoin

import "math"

// topMates lists the regions that are matched to the top outer face.
func (s *search) topMates() []child {
	mates := s.cycle[:0]
	for id := firstTerminal; int(id) < len(s.labels); id++ {
		if region := s.label(id); region.match.to == topFace && region.state == vacant {
			mates = append(mates, child{id, region.match})
		}
	}
	s.cycle = mates
	return mates
}

// growAcross turns the dual solution of a half-torus into that of the other
// sign of the column. That changes no length and no plaquette, only the parity
// of the outer faces. So the top one and its mates become one root, which grows
// until it reaches the bottom one or one of its mates. The time taken is dE.
func (s *search) growAcross(mates []child) {
	for _, mate := range mates {
		s.relabel(s.label(mate.label), topFace, s.label(mate.label).base)
	}
	if len(mates) > 0 {
		s.star = mates[0].label
		s.stack(topFace, 0, edge{}, mates)
	}
	s.run(topFace, math.MaxInt)
	s.engine.dual += s.now
}
