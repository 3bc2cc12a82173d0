//go:build race || checked

package tjoin

func (e *engine) face(at int32) *face { return &e.faces[at] }

func (e *engine) label(id int32) *label { return &e.labels[id] }

func (e *engine) beside(_ *face, at, step int32) *face { return &e.faces[at+step] }
