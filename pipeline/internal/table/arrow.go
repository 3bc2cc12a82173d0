package table

import (
	"fmt"
	"io"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
)

// encodeArrow writes one uncompressed record batch, which readers can map.
func encodeArrow(out io.Writer, columns []Column, rows int, text string) error {
	fields := make([]arrow.Field, len(columns))
	for i, c := range columns {
		fields[i] = c.arrowField()
	}
	metadata := arrow.NewMetadata([]string{metadataKey, sealKey}, []string{text, blankSeal})
	schema := arrow.NewSchema(fields, &metadata)
	builder := array.NewRecordBuilder(memory.DefaultAllocator, schema)
	defer builder.Release()
	builder.Reserve(rows)
	for i, c := range columns {
		c.writeArrow(builder.Field(i), rows)
	}
	batch := builder.NewRecordBatch()
	defer batch.Release()
	w, err := ipc.NewFileWriter(out, ipc.WithSchema(schema))
	if err != nil {
		return err
	}
	if err := w.Write(batch); err != nil {
		return err
	}
	return w.Close()
}

func arrowMetadata(source *io.SectionReader) (string, error) {
	f, err := ipc.NewFileReader(source)
	if err != nil {
		return "", err
	}
	text, found := f.Schema().Metadata().GetValue(metadataKey)
	if !found {
		return "", errForeign
	}
	return text, nil
}

func readArrow(data []byte, columns []Column, rows int) error {
	f, err := ipc.NewMappedFileReader(data)
	if err != nil {
		return err
	}
	if f.NumRecords() != 1 || f.Schema().NumFields() != len(columns) {
		return fmt.Errorf("it does not have %d columns and one record batch", len(columns))
	}
	batch, err := f.RecordBatchAt(0)
	if err != nil {
		return err
	}
	defer batch.Release()
	for i, c := range columns {
		if batch.ColumnName(i) != c.name() {
			return fmt.Errorf("column %s is missing", c.name())
		}
		err := errLength
		if batch.Column(i).Len() == rows {
			err = c.readArrow(batch.Column(i))
		}
		if err != nil {
			return fmt.Errorf("column %s: %w", c.name(), err)
		}
	}
	return nil
}

func (c Scalar[T]) arrowField() arrow.Field {
	field := arrow.Field{Name: c.Name, Nullable: c.Nullable, Type: arrow.BinaryTypes.String}
	switch any(c).(type) {
	case Scalar[int32]:
		field.Type = arrow.PrimitiveTypes.Int32
	case Scalar[int64]:
		field.Type = arrow.PrimitiveTypes.Int64
	case Scalar[float64]:
		field.Type = arrow.PrimitiveTypes.Float64
	case Scalar[bool]:
		field.Type = arrow.FixedWidthTypes.Boolean
	}
	return field
}

func (c Scalar[T]) writeArrow(b array.Builder, rows int) {
	if c.Null {
		b.AppendNulls(rows)
		return
	}
	typed := b.(interface{ Append(T) })
	for row := range rows {
		typed.Append(c.Get(row))
	}
}

func (c Scalar[T]) readArrow(a arrow.Array) error {
	typed, ok := a.(interface{ Value(int) T })
	switch {
	case !ok:
		return errType
	case c.Null && a.NullN() == a.Len():
		return nil
	case c.Null || a.NullN() != 0:
		return errNulls
	}
	for row := range a.Len() {
		if err := c.accept(row, typed.Value(row)); err != nil {
			return err
		}
	}
	return nil
}

func (c List) arrowField() arrow.Field {
	return arrow.Field{Name: c.Name, Type: arrow.ListOfNonNullable(arrow.PrimitiveTypes.Int32)}
}

func (c List) writeArrow(b array.Builder, rows int) {
	lists := b.(*array.ListBuilder)
	elements := lists.ValueBuilder().(*array.Int32Builder)
	var values []int32
	for row := range rows {
		values = c.Get(row, values[:0])
		lists.Append(true)
		elements.AppendValues(values, nil)
	}
}

func (c List) readArrow(a arrow.Array) error {
	lists, ok := a.(*array.List)
	if !ok {
		return errType
	}
	elements, ok := lists.ListValues().(*array.Int32)
	if !ok {
		return errType
	}
	for row := range lists.Len() {
		start, end := lists.ValueOffsets(row)
		c.Set(row, elements.Int32Values()[start:end])
	}
	return nil
}
